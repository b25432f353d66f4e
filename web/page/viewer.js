/** @import { Backdrop, Item, Surfaces, Triple } from './types.js' */
import { CameraRig } from './camera_rig.js';
import { Figure, empty, pathLine } from './change_layer.js';
import { h } from './dom.js';
import { EyeDome } from './eye_dome.js';
import { Frame } from './frame.js';
import { tagText } from './kinds.js';
import { MapLayer } from './map_layer.js';
import * as THREE from './three.module.js';

const MOST_TAGS = 150;

/**
 * @typedef {object} ViewerEvents
 * @property {(id: number) => void} onPick
 * @property {() => void} onRest The reader has moved the camera.
 * @property {(drawn: Float32Array) => void} onFirstTile
 * @property {(error: unknown) => void} onError
 */

/** A map in 3D with changes drawn over it. It draws only when something has changed. */
export class Viewer {
  #canvas = h('canvas', {
    tabIndex: 0,
    role: 'img',
    ariaLabel: 'The map. Arrow keys turn it, with Shift they move it, and plus and minus zoom.',
  });
  #tagBox = h('div');
  element = h('div', { className: 'viewer' }, this.#canvas, this.#tagBox);
  #renderer = new THREE.WebGLRenderer({ canvas: this.#canvas, antialias: true });
  #eyeDome = new EyeDome();
  #figures = new THREE.Group();
  #paths = new THREE.Group();
  #overlay = new THREE.Scene().add(this.#paths, this.#figures);
  /** @type {Map<Figure, HTMLElement>} */ #tags = new Map();
  #resizes = new ResizeObserver(() => this.redraw());
  #nextDraw = 0;
  #events;

  /** Throws if the browser has no WebGL. @param {Backdrop} backdrop @param {ViewerEvents} events */
  constructor(backdrop, events) {
    this.#events = events;
    this.#renderer.autoClear = false;
    this.#renderer.setClearColor(0xf4f6f8);
    this.frame = new Frame(backdrop.up, backdrop.tiles[0]?.min ?? [0, 0, 0]);

    this.map = new MapLayer(backdrop, this.frame, {
      onError: events.onError,
      onTile: (coarsest) => {
        if (coarsest) events.onFirstTile(coarsest);
        this.redraw();
      },
    });
    this.rig = new CameraRig(this.#canvas, () => this.redraw(), events.onRest);
    if (backdrop.tiles.length > 0)
      this.rig.setSite(this.frame.box(backdrop.tiles[0].min, backdrop.tiles[0].max));
    this.#canvas.addEventListener('webglcontextrestored', () => this.redraw());
    this.#resizes.observe(this.element);
  }

  get figures() {
    return /** @type {Figure[]} */ (this.#figures.children);
  }

  /** @param {Item[]} items @param {Surfaces[]} surfaces One for each. */
  setChanges(items, surfaces) {
    empty(this.#figures);
    items.forEach((item, i) => this.#figures.add(new Figure(item, surfaces[i], this.frame)));
  }

  /**
   * @param {number | undefined} chosen An id. @param {string} moment Which side of it to show.
   * @param {Set<number>} pending The ids of those that have not happened yet.
   */
  highlight(chosen, moment, pending) {
    const hidden = new THREE.Box3(new THREE.Vector3(), new THREE.Vector3());
    this.#tags.clear();
    for (const figure of this.figures) {
      const { item } = figure;
      const own = item.id === chosen;
      figure.show(
        pending.has(item.id) ? 'pending' : own ? moment : 'both',
        chosen !== undefined && !own && moment !== 'both',
      );
      // The map may hold the object as it is on the other side of the change.
      const absent =
        own &&
        moment !== 'both' &&
        item.kind !== 'recolored' &&
        figure[moment === 'before' ? 'after' : 'before'].box;
      if (absent && !absent.isEmpty())
        hidden.copy(absent).expandByScalar(0.04 * absent.getSize(new THREE.Vector3()).length());
      if (pending.has(item.id) || (this.#tags.size >= MOST_TAGS && !own)) continue;
      this.#tags.set(
        figure,
        h(
          'button',
          {
            className: `tag ${item.kind}`,
            tabIndex: -1,
            ariaPressed: String(own),
            onclick: () => this.#events.onPick(item.id),
          },
          tagText(item),
        ),
      );
    }
    this.#tagBox.replaceChildren(...this.#tags.values());
    this.map.settings.hiddenMin.value.copy(hidden.min);
    this.map.settings.hiddenMax.value.copy(hidden.max);
    this.redraw();
  }

  /** @param {Triple[][]} paths The latest last. */
  setPaths(paths) {
    empty(this.#paths);
    paths.forEach((path, i) => this.#paths.add(pathLine(path, i === paths.length - 1, this.frame)));
    this.redraw();
  }

  /** @param {THREE.Box3} box @param {boolean} fly */
  look(box, fly) {
    this.rig.prepare(this.#aspect());
    this.rig.frame(box, fly);
  }

  redraw() {
    this.element.ariaBusy = 'true';
    this.#nextDraw ||= requestAnimationFrame(() => this.#draw());
  }

  dispose() {
    cancelAnimationFrame(this.#nextDraw);
    this.#nextDraw = -1;
    this.#resizes.disconnect();
    this.map.dispose();
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
  }

  #aspect() {
    return (this.element.clientWidth || 1) / (this.element.clientHeight || 1);
  }

  #draw() {
    this.#nextDraw = 0;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width === 0 || height === 0) return;
    const { camera } = this.rig;
    const ratio = Math.min(devicePixelRatio, 2);
    if (
      this.#canvas.width !== Math.floor(width * ratio) ||
      this.#canvas.height !== Math.floor(height * ratio)
    ) {
      this.#renderer.setDrawingBufferSize(width, height, ratio);
    }
    this.rig.prepare(this.#aspect());
    this.map.settings.pixelsPerRadian.value =
      this.#canvas.height / (2 * Math.tan((camera.fov * Math.PI) / 360));
    this.map.update(camera);
    this.#eyeDome.render(this.#renderer, this.map.scene, camera);
    // Over the map, so that no wall hides a change.
    this.#renderer.render(this.#overlay, camera);
    for (const [figure, tag] of this.#tags) {
      const at = figure.anchor.clone().project(camera);
      tag.hidden = Math.max(Math.abs(at.x), Math.abs(at.y), Math.abs(at.z)) > 1;
      const above = this.rig.fromTop ? 170 : 140;
      tag.style.transform = `translate(${((1 + at.x) * width) / 2}px, ${((1 - at.y) * height) / 2}px) translate(-50%, -${above}%)`;
    }
    this.element.ariaBusy = String(this.map.refining);
  }
}
