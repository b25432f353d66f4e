/** @import { Frame } from './frame.js' */
/** @import { Backdrop, Cloud, Tile } from './types.js' */
import { cloudMaterial, cloudSettings } from './cloud_material.js';
import * as THREE from './three.module.js';

const MOST_POINTS_DRAWN = 2_000_000;
const MOST_POINTS_KEPT = 6_000_000;
const LOADS_AT_ONCE = 3;
const SHARP_PX = 2; // A tile's children are wanted while its points are further apart than this.

/**
 * @typedef {object} Slot
 * @property {Tile} tile
 * @property {THREE.Box3} box
 * @property {THREE.Points} [points]
 * @property {boolean} [loading]
 */

/** The map's tiles. Those that add most on the screen are loaded first, as far as a budget goes. */
export class MapLayer {
  scene = new THREE.Scene();
  settings = cloudSettings();
  /** @type {Slot[]} */ #slots;
  /** @type {Slot[]} */ #wanted = [];
  #frame;
  #finestSpacing;
  #events;
  #failed = false;

  /**
   * @param {Backdrop} backdrop @param {Frame} frame
   * @param {{ onTile: (coarsest?: Float32Array) => void, onError: (error: unknown) => void }} events
   */
  constructor(backdrop, frame, events) {
    this.#slots = backdrop.tiles.map((tile) => ({ tile, box: frame.box(tile.min, tile.max) }));
    this.#frame = frame;
    this.#finestSpacing = backdrop.finestSpacing;
    this.#events = events;
  }

  get refining() {
    return !this.#failed && this.#wanted.some((slot) => !slot.points);
  }

  /** Chooses what to draw from this camera, and asks for what is missing. @param {THREE.PerspectiveCamera} camera */
  update(camera) {
    this.#wanted = this.#choose(camera);
    const wanted = new Set(this.#wanted);
    let kept = 0;
    for (const slot of [...this.#wanted, ...this.#slots.filter((other) => !wanted.has(other))]) {
      if (!slot.points) continue;
      slot.points.visible = wanted.has(slot);
      kept += slot.tile.count;
      if (kept > MOST_POINTS_KEPT) this.#unload(slot);
    }
    this.#sizePoints();
    const room = LOADS_AT_ONCE - this.#slots.filter((slot) => slot.loading).length;
    const missing = this.#failed
      ? []
      : this.#wanted.filter((slot) => !slot.points && !slot.loading);
    for (const slot of missing.slice(0, room)) this.#load(slot);
  }

  dispose() {
    this.#failed = true;
    for (const slot of this.#slots) this.#unload(slot);
  }

  /** @param {THREE.PerspectiveCamera} camera */
  #choose(camera) {
    const frustum = new THREE.Frustum().setFromMatrix(
      camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse),
    );
    const coarsest = this.#slots[0]?.tile.spacing;
    const ranked = this.#slots
      .flatMap((slot) => {
        if (slot.tile.spacing === coarsest) return [{ slot, gapPx: Number.MAX_VALUE }];
        const distance = Math.max(slot.box.distanceToPoint(camera.position), slot.tile.spacing);
        const gapPx = (2 * slot.tile.spacing * this.settings.pixelsPerRadian.value) / distance;
        return gapPx > SHARP_PX && frustum.intersectsBox(slot.box) ? [{ slot, gapPx }] : [];
      })
      .sort((a, b) => b.gapPx - a.gapPx);
    let total = 0;
    return ranked
      .map(({ slot }) => slot)
      .filter((slot) => (total += slot.tile.count) <= MOST_POINTS_DRAWN);
  }

  /** A coarse tile's points shrink to the spacing of the finer ones that are drawn among them. */
  #sizePoints() {
    const drawn = this.#wanted.filter((slot) => slot.points);
    for (const slot of drawn) {
      const finer = drawn
        .filter((other) => other.box.intersectsBox(slot.box))
        .map((other) => other.tile.spacing);
      const material = /** @type {THREE.ShaderMaterial} */ (slot.points?.material);
      material.uniforms.spacing.value = Math.max(Math.min(...finer), this.#finestSpacing);
    }
  }

  /** @param {Slot} slot */
  async #load(slot) {
    slot.loading = true;
    try {
      const cloud = await slot.tile.load();
      if (this.#failed) return;
      const drawn = this.#frame.points(cloud.points);
      slot.points = new THREE.Points(
        geometryOf(cloud, drawn),
        cloudMaterial(this.settings, Boolean(cloud.colours), slot.tile.spacing),
      );
      this.scene.add(slot.points);
      this.#events.onTile(slot === this.#slots[0] ? mostlyJudged(cloud, drawn) : undefined);
    } catch (error) {
      if (!this.#failed) this.#events.onError(error);
      this.#failed = true;
    } finally {
      slot.loading = false;
    }
  }

  /** @param {Slot} slot */
  #unload(slot) {
    if (!slot.points) return;
    this.scene.remove(slot.points);
    slot.points.geometry.dispose();
    slot.points = undefined;
  }
}

/** @param {Cloud} cloud @param {Float32Array} drawn */
function geometryOf(cloud, drawn) {
  const seen = new Float32Array((2 * drawn.length) / 3).map(
    (_, i) => (i % 2 ? cloud.last : cloud.first)?.[i >> 1] ?? 0,
  );
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.BufferAttribute(drawn, 3));
  geometry.setAttribute(
    'colour',
    new THREE.BufferAttribute(cloud.colours ?? new Uint8Array(drawn.length), 3, true),
  );
  geometry.setAttribute('seen', new THREE.BufferAttribute(seen, 2));
  return geometry;
}

/** Those that two visits saw, unless they are few. @param {Cloud} cloud @param {Float32Array} drawn */
function mostlyJudged({ first, last }, drawn) {
  const judged = drawn.filter((_, i) => first?.[Math.floor(i / 3)] !== last?.[Math.floor(i / 3)]);
  return judged.length > drawn.length / 5 ? judged : drawn;
}
