/** @import { Site } from './types.js' */
import { link } from './address.js';
import { list } from './api.js';
import { fill, h, notice, row, table } from './dom.js';
import { when } from './wording.js';

/** @param {HTMLElement} main */
export async function sitesPage(main) {
  const unreachable = new Set();
  /** @type {Site[]} */
  const sites = await list('ListSites', {}, 'sites', (page) => {
    for (const shard of page.unreachable) unreachable.add(shard);
  });
  const rows = sites.map((site) =>
    row(
      h('a', { href: link({ site: site.name }) }, site.name),
      when(site.last_visit_time),
      site.behind ? `${site.open_entry_count} (behind)` : site.open_entry_count,
    ),
  );
  fill(
    main,
    h(
      'div',
      { className: 'sheet' },
      unreachable.size > 0 &&
        notice(
          `Sites are missing: no answer from shard ${[...unreachable].join(', ')}.`,
          'Check its server, and reload this page.',
        ),
      sites.length > 0 || unreachable.size > 0
        ? table(['Site', 'Last visit', 'Open changes'], h('tbody', {}, ...rows))
        : notice(
            'There are no sites yet.',
            'Upload a visit with ',
            h('code', {}, 'revisit upload SITE PATH'),
            ', and reload this page.',
          ),
    ),
  );
}
