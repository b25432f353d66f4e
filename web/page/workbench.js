/** @import { Child } from './dom.js' */
/** @import { Backdrop, Item, Surfaces } from './types.js' */
import { read, readNumbers, write } from './address.js';
import { facts } from './change_facts.js';
import { fill, h, toggle } from './dom.js';
import { tagText } from './kinds.js';
import { Stage } from './stage.js';
import { capitalised, enumWord, percent, sizeText, when } from './wording.js';

/** @param {Item} item */
function stateText({ entry, confidence }) {
  if (!entry) return `${percent(confidence)} sure`;
  const review = enumWord(entry.review.state);
  return review === 'open' ? enumWord(entry.state) : review;
}

/** A map with the list of its changes beside it. Choosing one in either shows it in both. */
export class Workbench {
  #list = h('ul', {
    className: 'changes',
    ariaLabel: 'Changes',
    onkeydown: (event) => this.#onKey(event),
  });
  heading = h('div', { className: 'stack' });
  /** For what stands in for an empty list, or follows one that is cut short. */
  footing = h('div');
  /** @type {Item[]} */ #items = [];
  /** @type {Surfaces[]} */ #surfaces = [];
  /** @type {Set<number>} */ #pending = new Set();
  /** @type {{ item: Item, element: HTMLElement } | undefined} */ #open;
  #chosen = readNumbers('change', 1)?.[0];
  #mustLook = !read('camera');
  #moreDetail;

  /**
   * @param {object} hooks
   * @param {(item: Item) => Child[]} hooks.moreDetail
   * @param {(error: unknown) => void} hooks.onMapError
   * @param {AbortSignal} signal Aborts when the page is left.
   */
  constructor({ moreDetail, onMapError }, signal) {
    this.#moreDetail = moreDetail;
    this.stage = new Stage({
      onPick: (id) => this.#choose(id),
      onError: onMapError,
      onReady: () => this.#lookOnce(),
    });
    this.element = h(
      'div',
      { className: 'workbench' },
      this.stage.element,
      h(
        'section',
        { className: 'panel', ariaLabel: 'List' },
        this.heading,
        this.#list,
        this.footing,
      ),
    );
    signal.addEventListener('abort', () => this.stage.viewer?.dispose());
  }

  /** @param {Backdrop} backdrop @param {boolean} withPaths */
  setBackdrop(backdrop, withPaths) {
    this.stage.setBackdrop(backdrop, withPaths);
    this.stage.setChanges(this.#items, this.#surfaces);
    this.#highlight();
  }

  /** @param {Item[]} items @param {Surfaces[]} surfaces One for each. */
  setChanges(items, surfaces) {
    [this.#items, this.#surfaces] = [items, surfaces];
    this.stage.setChanges(items, surfaces);
    this.#render();
    this.#lookOnce();
  }

  /** These are left out of the list, and drawn as they were before. @param {Set<number>} ids */
  setPending(ids) {
    this.#pending = ids;
    this.#render();
  }

  /** A link that names a change but no camera opens on that change. */
  #lookOnce() {
    if (this.#mustLook && this.#chosen !== undefined) this.stage.lookAt(this.#chosen, false);
  }

  /** @param {number | undefined} id */
  #choose(id) {
    this.#mustLook = false;
    this.#chosen = id;
    write({ change: String(id ?? ''), moment: '' });
    this.#render();
    if (id === undefined) return;
    this.#buttonOf(id)?.focus({ preventScroll: true });
    this.#buttonOf(id)?.parentElement?.scrollIntoView({ block: 'nearest' });
    this.stage.lookAt(id, true);
  }

  /** @param {number} id @returns {HTMLElement | null} */
  #buttonOf(id) {
    return this.#list.querySelector(`li > button[value="${id}"]`);
  }

  #listed() {
    return this.#items.filter(({ id }) => !this.#pending.has(id));
  }

  #highlight() {
    const moment = ['before', 'after'].includes(read('moment')) ? read('moment') : 'both';
    this.stage.viewer?.highlight(this.#open?.item.id, moment, this.#pending);
  }

  #render() {
    const focused = this.#list.contains(document.activeElement) ? document.activeElement : null;
    const focusedId = focused?.closest('li')?.querySelector('button')?.value;
    const chosen = this.#listed().find(({ id }) => id === this.#chosen);
    // The same detail stays, so that a note that is being typed does too.
    const same =
      chosen?.id === this.#open?.item.id &&
      chosen?.entry?.revision === this.#open?.item.entry?.revision;
    if (!same) this.#open = chosen && { item: chosen, element: this.#detail(chosen) };
    fill(this.#list, ...this.#listed().map((item) => this.#line(item, item === chosen)));
    if (focused instanceof HTMLElement) {
      (focused.isConnected
        ? focused
        : (this.#buttonOf(Number(focusedId)) ?? this.#list.querySelector('button'))
      )?.focus({ preventScroll: true });
    }
    this.#highlight();
  }

  /** @param {Item} item @param {boolean} chosen */
  #line(item, chosen) {
    const seen = item.entry ? ` · ${when(item.entry.change.between.after_time)}` : '';
    return h(
      'li',
      { className: item.kind },
      h(
        'button',
        {
          value: String(item.id),
          ariaExpanded: String(chosen),
          onclick: () => this.#choose(chosen ? undefined : item.id),
        },
        h('span', { className: 'tag' }, tagText(item)),
        h('strong', {}, capitalised(item.kind)),
        h('span', { className: 'state' }, stateText(item)),
        h('span', { className: 'faint' }, sizeText(item.size) + seen),
      ),
      chosen && this.#open?.element,
    );
  }

  /** @param {Item} item */
  #detail(item) {
    const onMoment = (/** @type {string} */ moment) => {
      write({ moment });
      this.#highlight();
    };
    return h(
      'div',
      { className: 'detail stack' },
      toggle(
        'Show',
        [
          ['before', 'Before'],
          ['', 'Both'],
          ['after', 'After'],
        ],
        read('moment'),
        onMoment,
      ),
      facts(item),
      ...this.#moreDetail(item),
    );
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === 'Escape') this.#choose(undefined);
    const step = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    if (
      !step ||
      !(event.target instanceof HTMLButtonElement) ||
      !event.target.matches('li > button')
    )
      return;
    event.preventDefault();
    const { value } = event.target;
    const next = this.#listed()[this.#listed().findIndex(({ id }) => String(id) === value) + step];
    if (next) this.#choose(next.id);
  }
}
