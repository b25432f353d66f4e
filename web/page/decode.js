// From the API's messages to the page's model.
/** @import { Backdrop, Change, Cloud, Entry, Item, Kind, PointPiece, Surfaces, Tile, Triple, Vector3 } from './types.js' */
import { enumWord } from './wording.js';

/** @param {Vector3} v @returns {Triple} */
export const triple = (v) => [v.x, v.y, v.z];

/** The bytes of several texts in base 64, joined. @param {string[]} texts */
export function bytesOf(...texts) {
  const binary = texts.map((text) => atob(text)).join('');
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @param {{ points_m: string, colours: string }[]} pieces @returns {Cloud} */
export function cloudOf(pieces) {
  const colours = bytesOf(...pieces.map((piece) => piece.colours));
  return {
    points: new Float64Array(bytesOf(...pieces.map((piece) => piece.points_m)).buffer),
    colours: colours.length > 0 ? colours : undefined,
  };
}

/** @param {PointPiece[]} pieces @param {number} count How many changes they are of. @returns {Surfaces[]} */
export function surfacesOf(pieces, count) {
  /** @param {number} change @param {string} role */
  const points = (change, role) =>
    cloudOf(pieces.filter((one) => one.change === change && one.role === role)).points;
  return Array.from({ length: count }, (_, i) => ({
    before: points(i, 'POINT_ROLE_BEFORE'),
    after: points(i, 'POINT_ROLE_AFTER'),
  }));
}

/** @param {Change} change @param {Entry} [entry] @returns {Item} */
export function itemOf(change, entry) {
  return {
    id: entry ? Number(entry.id) : change.id,
    kind: /** @type {Kind} */ (enumWord(change.kind)),
    confidence: change.confidence,
    center: triple(change.center_m),
    size: triple(change.size_m),
    from: change.from_m && triple(change.from_m),
    details: change.details,
    entry,
  };
}

/**
 * What a change set shows: the surface that both visits saw, and what only the first did.
 * @param {Triple} up @param {Cloud} judged @param {Cloud} unjudged @returns {Backdrop}
 */
export function backdropOfPair(up, judged, unjudged) {
  /** @type {Triple[]} */
  const [min, max] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  for (const { points } of [judged, unjudged]) {
    points.forEach((value, i) => {
      min[i % 3] = Math.min(min[i % 3], value);
      max[i % 3] = Math.max(max[i % 3], value);
    });
  }
  const spacing = spacingOf([judged, unjudged], min, max);
  /** @param {Cloud} cloud @param {number} last @returns {Tile} */
  const tile = (cloud, last) => {
    const count = cloud.points.length / 3;
    const seen = {
      ...cloud,
      first: new Float32Array(count),
      last: new Float32Array(count).fill(last),
    };
    return { min, max, spacing, count, load: async () => seen };
  };
  return {
    up,
    finestSpacing: spacing,
    tiles: [tile(judged, 1), tile(unjudged, 0)].filter(({ count }) => count > 0),
  };
}

/**
 * From how many cells of a coarse grid the surface takes up, and how many points are in each.
 * @param {Cloud[]} clouds @param {Triple} min @param {Triple} max
 */
function spacingOf(clouds, min, max) {
  const CELLS_ACROSS = 100;
  const side = Math.max(...max.map((value, axis) => value - min[axis]), 1e-3) / CELLS_ACROSS;
  const cells = new Set();
  let count = 0;
  for (const { points } of clouds) {
    for (let i = 0; i < points.length; i += 3, count++) {
      cells.add(
        [0, 1, 2].reduce(
          (key, axis) => key * 128 + Math.floor((points[i + axis] - min[axis]) / side),
          0,
        ),
      );
    }
  }
  return side * Math.sqrt(cells.size / Math.max(count, 1));
}
