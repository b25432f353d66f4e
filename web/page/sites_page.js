/** @import { Site } from './types.js' */
import { link } from './address.js';
import { list } from './api.js';
import { fill, h, notice, row, table } from './dom.js';
import { when } from './wording.js';

/** @param {HTMLElement} main */
export async function sitesPage(main) {
  /** @type {Site[]} */
  const sites = await list('ListSites', {}, 'sites');
  const rows = sites.map((site) =>
    row(
      h('a', { href: link({ site: site.name }) }, site.name),
      when(site.last_visit_time),
      site.open_entry_count,
    ),
  );
  fill(
    main,
    h(
      'div',
      { className: 'sheet' },
      sites.length > 0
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
