// The start of report.html, which holds its change set itself.
/** @import { Report } from './types.js' */
import { showChangeSet } from './change_set_view.js';
import { backdropOfPair, bytesOf } from './decode.js';
import { fill, h } from './dom.js';

/** @type {Report} */
const report = JSON.parse(document.getElementById('report')?.textContent ?? '');

/** @param {string} text */
function pointsOf(text) {
  return Float64Array.from(
    new Float32Array(bytesOf(text).buffer),
    (value, i) => value + report.origin[i % 3],
  );
}

/** @param {{ points: string, colours: string }} cloud */
function cloudOf({ points, colours }) {
  return { points: pointsOf(points), colours: colours ? bytesOf(colours) : undefined };
}

const main = h('main');
fill(
  /** @type {HTMLElement} */ (document.getElementById('app')),
  h(
    'header',
    {},
    h('span', { className: 'brand' }, 'revisit'),
    h('h1', {}, 'What changed between two visits'),
  ),
  main,
);
showChangeSet(
  main,
  {
    title: `Found by ${report.detector}.`,
    coverage: report.coverage,
    warnings: report.warnings,
    items: report.changes,
    surfaces: report.surfaces.map(({ before, after }) => ({
      before: pointsOf(before),
      after: pointsOf(after),
    })),
    backdrop: backdropOfPair(report.up, cloudOf(report.backdrop), cloudOf(report.unjudged)),
  },
  new AbortController().signal,
);
