/** @import { Backdrop, Item, Surfaces } from './types.js' */
import { failure, fill, h, notice, warning } from './dom.js';
import { filterForm, passes } from './filters.js';
import { counted, percent } from './wording.js';
import { Workbench } from './workbench.js';

/**
 * @typedef {object} WholeChangeSet
 * @property {string} title What was compared, and by what.
 * @property {number} coverage
 * @property {string[]} warnings
 * @property {Item[]} items
 * @property {Surfaces[]} surfaces
 * @property {Backdrop} backdrop
 */

/** What one detector found between two visits. @param {HTMLElement} main @param {WholeChangeSet} found @param {AbortSignal} signal */
export function showChangeSet(main, found, signal) {
  const { items, surfaces } = found;
  const bench = new Workbench(
    { moreDetail: () => [], onMapError: (error) => bench.stage.say(failure(error)) },
    signal,
  );
  const count = h('h2', { ariaLive: 'polite' });
  const refresh = () => {
    const shown = items.filter(passes);
    count.textContent =
      shown.length === items.length
        ? counted(items.length, 'change')
        : `${shown.length} of ${items.length} changes`;
    bench.setChanges(
      shown,
      surfaces.filter((_, i) => passes(items[i])),
    );
    fill(
      bench.footing,
      shown.length === 0 &&
        (items.length > 0
          ? notice('No change passes the filters.', 'Clear them to see all.')
          : notice(
              'No changes were found.',
              'What is pale on the map was not judged, and may have changed.',
            )),
    );
  };
  fill(
    bench.heading,
    count,
    h(
      'p',
      { className: 'faint' },
      `${found.title} ${percent(found.coverage)} of the earlier surface was judged.`,
    ),
    ...found.warnings.map(warning),
    items.length > 0 && filterForm(undefined, refresh),
  );
  fill(main, bench.element);
  bench.setBackdrop(found.backdrop, false);
  refresh();
}
