/** @import { Triple } from './types.js' */

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** In the reader's own zone. @param {string | undefined} time RFC 3339. */
export const when = (time) => (time ? TIME.format(new Date(time)) : 'never');

/** "CHANGE_KIND_ADDED" gives "added". Every enum's own name is two words. @param {string} name */
export const enumWord = (name) => name.split('_').slice(2).join(' ').toLowerCase();

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Rounded down, so that 100% means all. @param {number} share */
export const percent = (share) => `${Math.floor(100 * share + 1e-9)}%`;

/** @param {Triple} size */
export const sizeText = (size) =>
  `${size.map((side) => side.toFixed(Math.max(...size) < 1 ? 2 : 1)).join('×')} m`;

/** @param {Triple} place */
export const placeText = (place) => place.map((value) => value.toFixed(2)).join(', ');

/** @param {string} session @param {string} robot */
export const visitor = (session, robot) => (robot ? `${robot} (${session})` : session);
