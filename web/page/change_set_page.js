/** @import { Change, PointPiece } from './types.js' */
import { read } from './address.js';
import { call, list } from './api.js';
import { showChangeSet } from './change_set_view.js';
import { backdropOfPair, cloudOf, itemOf, surfacesOf, triple } from './decode.js';

/** @param {HTMLElement} main @param {string} site @param {AbortSignal} signal */
export async function changeSetPage(main, site, signal) {
  const request = { site, change_set: read('set') };
  const summary = await call('GetChangeSet', request);
  /** @type {[Change[], { messages: PointPiece[] }]} */
  const [changes, { messages }] = await Promise.all([
    list('ListChanges', request, 'changes'),
    call('StreamPoints', request),
  ]);
  signal.throwIfAborted();
  const cloud = (/** @type {string} */ role) =>
    cloudOf(messages.filter((piece) => piece.role === role));
  const { before, after, detector } = summary.comparison;
  showChangeSet(
    main,
    {
      title: `From ${before} to ${after}, by ${detector}.`,
      coverage: summary.coverage,
      warnings: summary.warnings,
      items: changes.map((change) => itemOf(change)),
      surfaces: surfacesOf(messages, changes.length),
      backdrop: backdropOfPair(
        triple(summary.up),
        cloud('POINT_ROLE_BACKDROP'),
        cloud('POINT_ROLE_UNJUDGED'),
      ),
    },
    signal,
  );
}
