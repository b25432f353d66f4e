// What only an entry of the history has in its detail: photos, and a review.
/** @import { Entry } from './types.js' */
import { Code, call, failedWith } from './api.js';
import { failure, field, fill, h } from './dom.js';
import { capitalised, enumWord } from './wording.js';

/** @param {string} site @param {Entry} entry @param {string} moment "before" or "after". */
async function photo(site, entry, moment) {
  try {
    const found = await call('GetEntryPhoto', {
      site,
      entry: entry.id,
      role: `POINT_ROLE_${moment.toUpperCase()}`,
    });
    const frame = h('span');
    frame.style.inset = [found.top, 1 - found.right, 1 - found.bottom, found.left]
      .map((share) => `${100 * share}%`)
      .join(' ');
    return h(
      'figure',
      {},
      h(
        'div',
        {},
        h('img', {
          src: `data:${found.media_type};base64,${found.image}`,
          alt: `The place ${moment} the change`,
        }),
        frame,
      ),
      h('figcaption', { className: 'faint' }, `${capitalised(moment)}: ${found.session}`),
    );
  } catch (error) {
    return failedWith(error, Code.NOT_FOUND) ? undefined : failure(error);
  }
}

/** It stays hidden where no camera saw the place. @param {string} site @param {Entry} entry */
export function photos(site, entry) {
  const element = h('div', { className: 'photos', hidden: true });
  Promise.all(['before', 'after'].map((moment) => photo(site, entry, moment))).then((found) => {
    element.hidden = !found.some(Boolean);
    fill(
      element,
      ...found.map(
        (one, i) =>
          one ?? h('p', { className: 'faint' }, `No photo from ${i ? 'after' : 'before'}.`),
      ),
    );
  });
  return element;
}

/** @param {string} site @param {Entry} entry @param {(state: string) => void} onReviewed */
export function reviewForm(site, entry, onReviewed) {
  const note = h('textarea', { rows: 1, maxLength: 500, value: entry.review.note });
  const outcome = h('div');
  const actions = [
    ['acknowledged', 'Acknowledge'],
    ['dismissed', 'Dismiss'],
    ['open', 'Reopen'],
  ].filter(([state]) => state !== enumWord(entry.review.state));
  const review = async (/** @type {string} */ state) => {
    try {
      await call('ReviewEntry', {
        site,
        entry: entry.id,
        state: `REVIEW_STATE_${state.toUpperCase()}`,
        note: note.value,
      });
      onReviewed(state);
    } catch (error) {
      fill(outcome, failure(error));
    }
  };
  return h(
    'div',
    { className: 'stack' },
    field('Note', note),
    h(
      'div',
      { className: 'row' },
      ...actions.map(([state, label]) => h('button', { onclick: () => review(state) }, label)),
    ),
    outcome,
  );
}
