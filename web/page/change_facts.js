/** @import { Item, Witness } from './types.js' */
import { h } from './dom.js';
import { enumWord, percent, placeText, visitor, when } from './wording.js';

/** @param {Witness[]} witnesses */
function witnessLines(witnesses) {
  return witnesses
    .map(({ session, robot, visit_time }) => `${visitor(session, robot)}, ${when(visit_time)}`)
    .join('\n');
}

/** A change's place and evidence. @param {Item} item */
export function facts({ center, from, confidence, details, entry }) {
  const lines = [['Centre', placeText(center)]];
  if (from)
    lines.push([
      'From',
      `${placeText(from)} (${Math.hypot(...from.map((value, i) => value - center[i])).toFixed(2)} m away)`,
    ]);
  lines.push(
    ['Confidence', percent(confidence) + (entry ? `, ${enumWord(entry.state)}` : '')],
    ...Object.entries(details),
  );
  if (entry) {
    const { between } = entry.change;
    const { note, author } = entry.review;
    lines.push(
      ['Last as before', `${between.before}, ${when(between.before_time)}`],
      ['Seen changed', witnessLines(entry.supporting)],
      ['Seen as before', witnessLines(entry.opposing)],
      ['Undone by', entry.reverted_between ? when(entry.reverted_between.after_time) : ''],
      ['Note', note && author ? `${note} (${author})` : note],
    );
  }
  return h(
    'dl',
    {},
    ...lines
      .filter(([, text]) => text)
      .flatMap(([name, text]) => [h('dt', {}, name), h('dd', {}, text)]),
  );
}
