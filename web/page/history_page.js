/** @import { Item, Session, Site, SiteMap } from './types.js' */
import { read } from './address.js';
import { Code, awaitJob, call, failedWith, pause } from './api.js';
import { failure, fill, h, notice } from './dom.js';
import { photos, reviewForm } from './entry_detail.js';
import { filterForm } from './filters.js';
import { HistoryFeed } from './history_feed.js';
import {
  behindWarning,
  emptyListNotice,
  flaggedNote,
  noDetectorWarning,
  noVisitSheet,
} from './history_notices.js';
import {
  CURRENT,
  backdropOfMap,
  isFresh,
  jobNotice,
  sealedSessions,
  storedMap,
} from './site_map.js';
import { Timeline } from './timeline.js';
import { counted } from './wording.js';
import { Workbench } from './workbench.js';

const POLL_MS = 3000;

/** A site's history on its current map, kept up to date while the page is open. */
class HistoryView {
  #count = h('h2', { ariaLive: 'polite' }, 'Loading the changes…');
  #behind = h('div');
  #flagged = h('div');
  #news = h('p', { className: 'faint', role: 'status' });
  /** @type {Item[] | undefined} */ #items;
  /** @type {Session[]} */ #sealed = [];
  #cut = false;
  #mapJob = '';
  #reads = 0;
  #site;
  #signal;
  #feed;
  #timeline;

  /** @param {Site} site @param {AbortSignal} signal */
  constructor(site, signal) {
    this.#site = site;
    this.#signal = signal;
    this.#feed = new HistoryFeed(site.name);
    this.#timeline = new Timeline(site.name, () => this.#showTime());
    this.bench = new Workbench(
      {
        moreDetail: ({ entry, id }) =>
          entry
            ? [
                photos(site.name, entry),
                reviewForm(site.name, entry, (state) => this.#onReviewed(id, state)),
              ]
            : [],
        onMapError: (error) =>
          failedWith(error, Code.ABORTED) ? this.refreshMap() : this.#mapFailed(error),
      },
      signal,
    );
    this.bench.stage.element.append(this.#timeline.element);
    fill(this.#behind, behindWarning(site));
    fill(
      this.bench.heading,
      this.#count,
      noDetectorWarning(site),
      this.#behind,
      this.#flagged,
      filterForm(site, () => this.refreshList()),
      this.#news,
    );
  }

  async refreshList() {
    const turn = ++this.#reads;
    try {
      const { items, surfaces, cut } = await this.#feed.read();
      if (turn !== this.#reads || this.#signal.aborted) return;
      [this.#items, this.#cut] = [items, cut];
      this.bench.setChanges(items, surfaces);
      this.#showTime();
    } catch (error) {
      if (turn === this.#reads)
        fill(
          this.bench.footing,
          failure(error, () => this.refreshList()),
        );
    }
  }

  /** Shows the stored map at once, and has a job bring it up to date if need be. */
  async refreshMap() {
    const site = this.#site.name;
    /** @param {string} job @param {string} title */
    const follow = (job, title) =>
      awaitJob(site, job, (now) => this.bench.stage.say(jobNotice(title, now)), this.#signal);
    try {
      this.#sealed = await sealedSessions(site);
      this.#showMap(await storedMap(site, CURRENT));
      if (this.#site.upkeep_job)
        await follow(this.#site.upkeep_job, 'Taking in the latest visits').catch((error) =>
          this.#warn(error),
        );
      this.#sealed = await sealedSessions(site);
      let map = await storedMap(site, CURRENT);
      if (!map || !isFresh(map, this.#sealed)) {
        await follow(
          (await call('StartJob', { site, mapping: { kind: CURRENT } })).id,
          'Bringing the map up to date',
        );
        map = await storedMap(site, CURRENT);
      }
      if (this.bench.stage.viewer) this.bench.stage.say();
      this.#showMap(map);
    } catch (error) {
      this.#mapFailed(error);
    }
  }

  /** One that cannot reach the server says so, and the next tries again. */
  async poll() {
    try {
      const known = this.#site.upkeep_job;
      await this.#refreshSite();
      if (this.#news.className === 'warning')
        Object.assign(this.#news, { className: 'faint', textContent: '' });
      if (this.#site.upkeep_job !== known) await this.refreshMap();
      if (await this.#feed.hasNews()) await this.refreshList();
    } catch (error) {
      this.#warn(error);
    }
  }

  async #refreshSite() {
    this.#site = await call('GetSite', { site: this.#site.name });
    fill(this.#behind, behindWarning(this.#site));
  }

  /** @param {unknown} error */
  #warn(error) {
    Object.assign(this.#news, {
      className: 'warning',
      textContent: `The list may be out of date. ${error instanceof Error ? error.message : error}`,
    });
  }

  /** @param {unknown} error */
  #mapFailed(error) {
    this.#mapJob = '';
    this.bench.stage.say(failure(error, () => this.refreshMap()));
  }

  /** @param {number} id @param {string} state */
  #onReviewed(id, state) {
    const hint = state === 'dismissed' ? ' The filter “Review” shows it again.' : '';
    Object.assign(this.#news, {
      className: 'faint',
      textContent: `Change ${id} is ${state}.${hint}`,
    });
    this.refreshList();
  }

  /** @param {SiteMap | undefined} map */
  #showMap(map) {
    this.#signal.throwIfAborted();
    fill(this.#flagged, flaggedNote(this.#sealed));
    if (!map || map.job === this.#mapJob) return;
    this.#mapJob = map.job;
    this.bench.setBackdrop(backdropOfMap(this.#site.name, map), true);
    this.#timeline.setSessions(
      map.sessions.flatMap((name) => this.#sealed.filter((session) => session.name === name)),
    );
    this.#showTime();
  }

  #showTime() {
    const { index, time, sessions } = this.#timeline;
    const { viewer } = this.bench.stage;
    if (viewer) {
      const since = Date.parse(read('since'));
      viewer.map.settings.session.value = index;
      viewer.map.settings.judgedFrom.value = sessions.filter(
        (session) => Date.parse(session.visit_time ?? '') < since,
      ).length;
      this.#timeline
        .paths()
        .then((paths) => index === this.#timeline.index && viewer.setPaths(paths));
    }
    if (!this.#items) return;
    const later = this.#items.filter(
      ({ entry }) => Date.parse(entry?.change.between.after_time ?? '') > time,
    );
    const listed = this.#items.length - later.length;
    this.bench.setPending(new Set(later.map(({ id }) => id)));
    this.#count.textContent =
      counted(listed, 'change') + (later.length > 0 ? ` by then, and ${later.length} later` : '');
    fill(
      this.bench.footing,
      listed === 0
        ? emptyListNotice(this.#site.name, this.#sealed.length, later.length > 0)
        : this.#cut && notice('There are more.', 'Narrow the filters to see them.'),
    );
  }
}

/** @param {HTMLElement} main @param {string} name @param {AbortSignal} signal */
export async function historyPage(main, name, signal) {
  /** @type {Site} */
  let site = await call('GetSite', { site: name });
  while (!site.last_visit_time && site.flagged_session_count === '0' && !signal.aborted) {
    fill(main, noVisitSheet());
    await pause(POLL_MS);
    site = await call('GetSite', { site: name });
  }
  signal.throwIfAborted();
  const view = new HistoryView(site, signal);
  fill(main, view.bench.element);
  view.bench.stage.say(notice('Loading the map…'));
  await Promise.all([view.refreshList(), view.refreshMap()]);
  while (!signal.aborted) {
    if (!document.hidden) await view.poll();
    await pause(POLL_MS);
  }
}
