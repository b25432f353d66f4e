/** @import { Job } from './types.js' */
import { link } from './address.js';
import { call, hasEnded, list, pause } from './api.js';
import { detectForm } from './detect_form.js';
import { failure, fill, h, notice, row, table } from './dom.js';
import { sealedSessions } from './site_map.js';
import { capitalised, enumWord, when } from './wording.js';

const MOST_SHOWN = 100;
const POLL_MS = 700;

/** @param {Job} job */
function workText({ comparison, mapping }) {
  if (comparison) return `${comparison.detector}: ${comparison.before} → ${comparison.after}`;
  return mapping ? `${capitalised(enumWord(mapping.kind))} map` : 'History';
}

/** A job's row, which is edited in place so that its button keeps the focus. @param {string} site @param {Job} first */
function jobRow(site, first) {
  const [state, outcome] = [h('span'), h('span')];
  const cancel = () =>
    call('CancelJob', { site, job: first.id }).catch((error) => fill(outcome, failure(error)));
  fill(outcome, h('button', { onclick: cancel }, 'Cancel'));
  let ended = false;
  const update = (/** @type {Job} */ job) => {
    if (ended) return;
    ended = hasEnded(job);
    fill(
      state,
      job.stage ? h('progress', { value: job.stage_progress }) : capitalised(enumWord(job.state)),
      job.stage && ` ${job.stage}`,
    );
    if (ended)
      fill(
        outcome,
        job.error?.message,
        job.change_set &&
          h('a', { href: link({ site, view: 'set', set: job.change_set }) }, 'Show the changes'),
      );
  };
  return { element: row(when(first.create_time), workText(first), state, outcome), update };
}

/** @param {HTMLElement} main @param {string} site @param {AbortSignal} signal */
export async function jobsPage(main, site, signal) {
  const [sessions, detectors] = await Promise.all([
    sealedSessions(site),
    list('ListDetectors', {}, 'detectors'),
  ]);
  const [body, status] = [h('tbody'), h('div')];
  /** @type {Map<string, ReturnType<typeof jobRow>>} */
  const rows = new Map();
  const show = (/** @type {Job} */ job) => {
    if (!rows.has(job.id)) {
      const made = jobRow(site, job);
      rows.set(job.id, made);
      body.prepend(made.element);
      body.children[MOST_SHOWN]?.remove();
    }
    rows.get(job.id)?.update(job);
  };
  signal.throwIfAborted();
  fill(
    main,
    h(
      'div',
      { className: 'sheet' },
      h('h2', {}, 'Compare two visits'),
      detectForm(site, sessions, detectors, show),
      h('h2', {}, 'Jobs'),
      table(['Started', 'Work', 'State', 'Outcome'], body),
      status,
    ),
  );

  // Jobs come oldest first, so each round starts at the first page that still has one to follow.
  let start = '';
  while (!signal.aborted) {
    try {
      let settled = true;
      let token = start;
      do {
        const page = await call('ListJobs', { site, page_size: MOST_SHOWN, page_token: token });
        page.jobs.forEach(show);
        token = page.next_page_token;
        settled &&= page.jobs.every(hasEnded);
        if (settled && token) start = token;
      } while (token);
      fill(
        status,
        rows.size === 0 &&
          notice(
            'There are no jobs yet.',
            'Each finished upload starts one, and so does the form above.',
          ),
      );
    } catch (error) {
      fill(status, failure(error));
    }
    await pause(POLL_MS);
  }
}
