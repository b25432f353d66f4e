/** @import { Session, Site } from './types.js' */
import { link } from './address.js';
import { h, notice, warning } from './dom.js';
import { isFiltered } from './filters.js';
import { counted, visitor } from './wording.js';

/** @param {Session[]} sealed */
export function flaggedNote(sealed) {
  const flagged = sealed.filter(({ standing }) => standing?.flagged);
  return (
    flagged.length > 0 &&
    h(
      'details',
      { className: 'warning' },
      h('summary', {}, `${counted(flagged.length, 'visit')} flagged and left out`),
      ...flagged.map(({ name, robot, standing }) =>
        h('p', {}, h('strong', {}, visitor(name, robot)), `: ${standing?.problem}`),
      ),
    )
  );
}

/** @param {Site} site */
export function behindWarning(site) {
  return site.behind !== '' && warning(`The history is behind: ${site.behind}.`);
}

/** @param {Site} site */
export function noDetectorWarning(site) {
  return (
    !site.settings?.detections.length &&
    warning(
      'This site has no detector, so new visits are not compared. Choose one with “revisit site set”.',
    )
  );
}

/** @param {string} site @param {number} visits @param {boolean} laterOnes */
export function emptyListNotice(site, visits, laterOnes) {
  if (laterOnes)
    return notice('Nothing had changed by then.', 'Move the slider under the map to the right.');
  if (isFiltered()) return notice('No change passes the filters.', 'Clear them to see all.');
  if (visits === 1)
    return notice('There has been only one visit.', 'Changes show once a robot has come again.');
  return notice(
    'No changes.',
    'What is pale on the map was not seen twice. To try another detector on two visits, see ',
    h('a', { href: link({ site, view: 'jobs' }) }, 'Jobs'),
    '.',
  );
}

export function noVisitSheet() {
  return h(
    'div',
    { className: 'sheet' },
    notice(
      'This site has no finished visit yet.',
      'Upload one with ',
      h('code', {}, 'revisit upload SITE PATH'),
      '. It will show here by itself.',
    ),
  );
}
