/** @import { Item, Kind } from './types.js' */

/**
 * From the palette of Okabe and Ito, which colour-blind readers can tell apart. Each kind has a
 * sign too, so that none rests on colour alone.
 * @type {Record<Kind, { colour: number, sign: string }>}
 */
export const KINDS = {
  added: { colour: 0x0072b2, sign: '+' },
  removed: { colour: 0xd55e00, sign: '−' },
  moved: { colour: 0x009e73, sign: '→' },
  recolored: { colour: 0xcc79a7, sign: '●' },
};

/** @param {Item} item */
export const tagText = (item) => `${KINDS[item.kind].sign} ${item.id}`;
