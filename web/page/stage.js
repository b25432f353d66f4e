/** @import { Backdrop, Item, Surfaces } from './types.js' */
import { read, readNumbers, write } from './address.js';
import { fill, h, notice, toggle } from './dom.js';
import { KINDS } from './kinds.js';
import { Box3, Vector3 } from './three.module.js';
import { Viewer } from './viewer.js';
import { capitalised } from './wording.js';

/** The box of most of the points, since a few strays can lie very far off. @param {Float32Array} drawn */
function bulkOf(drawn) {
  const STRAY_SHARE = 0.01;
  const box = new Box3();
  for (const axis of [0, 1, 2]) {
    const values = drawn.filter((_, i) => i % 3 === axis).sort();
    box.min.setComponent(axis, values[Math.floor(STRAY_SHARE * values.length)]);
    box.max.setComponent(axis, values[Math.floor((1 - STRAY_SHARE) * values.length)]);
  }
  return box;
}

/** @param {boolean} withPaths */
function legend(withPaths) {
  const keys = Object.keys(KINDS)
    .map((kind) => [kind, capitalised(kind)])
    .concat([['unjudged', 'Pale: not judged']]);
  if (withPaths) keys.push(['path', 'Robot’s path']);
  return h(
    'div',
    { className: 'legend' },
    ...keys.map(([key, text]) => h('span', {}, h('i', { className: `key ${key}` }), text)),
  );
}

/** The viewer with its controls, which are kept in the address. */
export class Stage {
  #cutSlider = h('input', {
    type: 'range',
    step: 'any',
    disabled: true,
    oninput: () => this.#setCut(this.#cutSlider.valueAsNumber),
    onchange: () => write({ cut: this.#cutSlider.valueAsNumber.toFixed(2) }),
  });
  #cutText = h('output', { className: 'faint' });
  #status = h('div', { className: 'status' });
  #place = h('div', { className: 'viewer' }, this.#status);
  element = h('section', { className: 'stage', ariaLabel: 'Map' }, this.#toolbar(), this.#place);
  /** @type {Viewer | undefined} */ viewer;
  /** @type {Box3 | undefined} */ #bulk;
  #events;

  /** @param {{ onPick: (id: number) => void, onError: (error: unknown) => void, onReady: () => void }} events */
  constructor(events) {
    this.#events = events;
  }

  /** Shows a message over the map, or none. @param {HTMLElement} [message] */
  say(message) {
    fill(this.#status, message);
  }

  /** In place of any earlier one. @param {Backdrop} backdrop @param {boolean} withPaths */
  setBackdrop(backdrop, withPaths) {
    this.viewer?.dispose();
    this.#bulk = undefined;
    try {
      this.viewer = new Viewer(backdrop, {
        ...this.#events,
        onRest: () => this.#noteCamera(),
        onFirstTile: (drawn) => this.#settle(drawn),
      });
    } catch {
      this.viewer = undefined;
      this.say(
        notice(
          'This browser cannot draw the map.',
          'Turn on WebGL, or use another browser. The list works without it.',
        ),
      );
      return;
    }
    this.#place.replaceWith((this.#place = this.viewer.element));
    this.#place.append(this.#status, legend(withPaths));
    this.viewer.rig.setFromTop(read('top') === '1');
    this.say(backdrop.tiles.length === 0 ? notice('There is no surface to show.') : undefined);
  }

  /** @param {Item[]} items @param {Surfaces[]} surfaces */
  setChanges(items, surfaces) {
    this.viewer?.setChanges(items, surfaces);
  }

  /** With enough around it to tell where it is. @param {number} id @param {boolean} fly */
  lookAt(id, fly) {
    const figure = this.viewer?.figures.find(({ item }) => item.id === id);
    if (!figure || !this.#bulk) return;
    const around = Math.max(...figure.item.size, 0.04 * this.#bulk.getSize(new Vector3()).length());
    this.viewer?.look(figure.box.clone().expandByVector(new Vector3(around, around, 0)), fly);
  }

  #toolbar() {
    const onView = (/** @type {string} */ top) => {
      this.viewer?.rig.setFromTop(top === '1');
      write({ top });
      this.#noteCamera();
    };
    return h(
      'div',
      { className: 'toolbar' },
      toggle(
        'View',
        [
          ['', 'Orbit'],
          ['1', 'Top'],
        ],
        read('top') === '1' ? '1' : '',
        onView,
      ),
      h('button', { onclick: () => this.#bulk && this.viewer?.look(this.#bulk, true) }, 'Overview'),
      h('label', {}, 'Cut at', this.#cutSlider, this.#cutText),
    );
  }

  /** Once the coarsest points are in: cuts the ceiling off, and puts the camera. @param {Float32Array} drawn */
  #settle(drawn) {
    const { viewer } = this;
    if (!viewer) return;
    this.#bulk = bulkOf(drawn);
    const height = this.#bulk.max.z - this.#bulk.min.z;
    viewer.map.settings.levels.value.set(this.#bulk.min.z, this.#bulk.max.z + 1e-3);
    const highest =
      drawn.reduce((top, value, i) => (i % 3 === 2 ? Math.max(top, value) : top), -Infinity) -
      this.#bulk.min.z;
    Object.assign(this.#cutSlider, { min: 0, max: 1.5 * highest + 0.01, disabled: false });
    // What is lower than a person has no ceiling to take off.
    this.#setCut(
      readNumbers('cut', 1)?.[0] ??
        (height < 2 ? Number(this.#cutSlider.max) : Math.min(0.75 * height, 2.6)),
    );
    const [x, y, z, ...target] = readNumbers('camera', 6) ?? [];
    this.#bulk.max.z = Math.min(this.#bulk.max.z, viewer.map.settings.cut.value);
    if (target.length > 0)
      viewer.rig.place(
        viewer.frame.point([x, y, z]),
        viewer.frame.point([target[0], target[1], target[2]]),
      );
    else viewer.look(this.#bulk, false);
    this.#events.onReady();
  }

  /** @param {number} height Above the floor, in metres. */
  #setCut(height) {
    if (!this.viewer) return;
    this.#cutSlider.valueAsNumber = height;
    this.#cutText.value = `${height.toFixed(1)} m`;
    this.viewer.map.settings.cut.value = this.viewer.map.settings.levels.value.x + height;
    this.viewer.redraw();
  }

  #noteCamera() {
    const { viewer } = this;
    if (!viewer || !this.element.isConnected) return;
    const numbers = [viewer.rig.camera.position, viewer.rig.target].flatMap((point) =>
      viewer.frame.inSite(point),
    );
    write({ camera: numbers.map((value) => value.toFixed(3)).join(',') });
  }
}
