/** @import { Entry, Item, Surfaces } from './types.js' */
import { call } from './api.js';
import { itemOf, surfacesOf } from './decode.js';
import { historyFilter } from './filters.js';

const MOST_SHOWN = 300;
const MOST_PAGES = 20;
const ENTRIES_PER_CALL = 100;

/** Reads a site's history under the address's filters. Points are fetched once for each revision. */
export class HistoryFeed {
  /** @type {Map<string, Surfaces>} */ #surfaces = new Map();
  #revision = '';
  #site;

  /** @param {string} site */
  constructor(site) {
    this.#site = site;
  }

  async hasNews() {
    return (
      (await call('ListHistory', { site: this.#site, page_size: 1 })).revision !== this.#revision
    );
  }

  /**
   * The latest first. `cut` says that more pass the filters.
   * @returns {Promise<{ items: Item[], surfaces: Surfaces[], cut: boolean }>}
   */
  async read() {
    /** @type {Entry[]} */
    const all = [];
    let token = '';
    for (let pages = 0; pages < MOST_PAGES && (pages === 0 || token); pages++) {
      const page = await call('ListHistory', {
        site: this.#site,
        filter: historyFilter(),
        page_size: 1000,
        page_token: token,
      });
      if (pages === 0) this.#revision = page.revision;
      all.push(...page.entries);
      token = page.next_page_token;
    }
    const entries = all.slice(-MOST_SHOWN).reverse();
    const missing = entries.filter(({ revision }) => !this.#surfaces.has(revision));
    for (let first = 0; first < missing.length; first += ENTRIES_PER_CALL) {
      const some = missing.slice(first, first + ENTRIES_PER_CALL);
      const { messages } = await call('StreamEntryPoints', {
        site: this.#site,
        entries: some.map(({ id }) => id),
      });
      surfacesOf(messages, some.length).forEach((surfaces, i) =>
        this.#surfaces.set(some[i].revision, surfaces),
      );
    }
    return {
      items: entries.map((entry) => itemOf(entry.change, entry)),
      surfaces: entries.flatMap(({ revision }) => this.#surfaces.get(revision) ?? []),
      cut: all.length > entries.length,
    };
  }
}
