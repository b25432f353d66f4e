/** @import { Session, Triple } from './types.js' */
import { read, write } from './address.js';
import { list } from './api.js';
import { triple } from './decode.js';
import { h } from './dom.js';
import { visitor, when } from './wording.js';

const PATHS_SHOWN = 4;

/** A slider over the sessions of a map. At its end it follows the latest. */
export class Timeline {
  #slider = h('input', {
    type: 'range',
    min: '0',
    step: '1',
    ariaLabel: 'Visit',
    oninput: () => this.#onInput(),
  });
  #text = h('output');
  element = h(
    'div',
    { className: 'timeline', hidden: true },
    h('span', {}, 'As of'),
    this.#slider,
    this.#text,
  );
  /** @type {Session[]} */ sessions = [];
  /** @type {Map<string, Promise<Triple[]>>} */ #paths = new Map();
  #site;
  #onMove;

  /** @param {string} site @param {() => void} onMove */
  constructor(site, onMove) {
    this.#site = site;
    this.#onMove = onMove;
  }

  get index() {
    return this.#slider.valueAsNumber;
  }

  /** The time up to which things have happened, in milliseconds. */
  get time() {
    return this.index < this.sessions.length - 1
      ? Date.parse(this.sessions[this.index].visit_time ?? '')
      : Infinity;
  }

  /** @param {Session[]} sessions */
  setSessions(sessions) {
    this.sessions = sessions;
    this.element.hidden = sessions.length === 0;
    this.#slider.max = String(sessions.length - 1);
    const named = sessions.findIndex(({ name }) => name === read('at'));
    this.#slider.valueAsNumber = named < 0 ? sessions.length - 1 : named;
    this.#describe();
  }

  /** Of the last few visits up to the chosen one, which comes last. */
  paths() {
    return Promise.all(
      this.sessions
        .slice(0, this.index + 1)
        .slice(-PATHS_SHOWN)
        .map(({ name }) => {
          const path =
            this.#paths.get(name) ??
            list('ListPoses', { site: this.#site, session: name }, 'poses').then(
              (poses) => poses.map((pose) => triple(pose.site_from_body.position_m)),
              () => [],
            );
          this.#paths.set(name, path);
          return path;
        }),
    );
  }

  #onInput() {
    write({ at: this.time === Infinity ? '' : this.sessions[this.index].name });
    this.#describe();
    this.#onMove();
  }

  #describe() {
    const session = this.sessions[this.index];
    if (!session) return;
    this.#text.value = `${when(session.visit_time)} · ${visitor(session.name, session.robot)}`;
    this.#slider.ariaValueText = this.#text.value;
  }
}
