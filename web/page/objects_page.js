/** @import { SiteMap, SiteObject } from './types.js' */
import { awaitJob, call, list } from './api.js';
import { triple } from './decode.js';
import { failure, fill, h, notice } from './dom.js';
import { Portraitist } from './portrait.js';
import { isFresh, jobNotice, sealedSessions, storedMap } from './site_map.js';
import { counted, placeText, sizeText, when } from './wording.js';

const STATIC = 'MAP_KIND_STATIC';

/** @param {SiteObject} object @param {HTMLCanvasElement} canvas */
function card({ id, size_m, sightings }, canvas) {
  return h(
    'li',
    {},
    canvas,
    h('p', {}, h('strong', {}, `Object ${id}`)),
    h('p', { className: 'faint' }, sizeText(triple(size_m))),
    h(
      'details',
      {},
      h('summary', {}, counted(sightings.length, 'sighting')),
      ...sightings.map(({ visit_time, center_m }) =>
        h('p', { className: 'faint' }, `${when(visit_time)} at ${placeText(triple(center_m))}`),
      ),
    ),
  );
}

/** @param {HTMLElement} gallery @param {string} site @param {SiteMap} map @param {AbortSignal} signal */
async function showObjects(gallery, site, map, signal) {
  /** @type {SiteObject[]} */
  const objects = await list('ListObjects', { site }, 'objects');
  if (objects.length === 0) {
    fill(
      gallery,
      notice(
        'Nothing has been seen to move.',
        'A thing shows here once one visit has seen it, and another its place empty.',
      ),
    );
    return;
  }
  const canvases = objects.map(({ id }) =>
    h('canvas', { width: 400, height: 300, role: 'img', ariaLabel: `The shape of object ${id}` }),
  );
  const cards = h(
    'ul',
    { className: 'gallery', ariaBusy: 'true' },
    ...objects.map((object, i) => card(object, canvases[i])),
  );
  fill(gallery, cards);
  const portraitist = new Portraitist(triple(map.up));
  try {
    for (let i = 0; i < objects.length && !signal.aborted; i++) {
      portraitist.draw(
        (await call('StreamObjectModel', { site, object: objects[i].id })).messages,
        canvases[i],
      );
    }
  } finally {
    portraitist.dispose();
    cards.ariaBusy = 'false';
  }
}

/** @param {HTMLElement} main @param {string} site @param {AbortSignal} signal */
export async function objectsPage(main, site, signal) {
  const [sealed, stored] = await Promise.all([sealedSessions(site), storedMap(site, STATIC)]);
  const [status, gallery] = [h('div'), h('div')];
  const find = async () => {
    try {
      const { id } = await call('StartJob', { site, mapping: { kind: STATIC } });
      await awaitJob(
        site,
        id,
        (job) => fill(status, jobNotice('Looking for objects', job)),
        signal,
      );
      fill(status);
      await showObjects(gallery, site, await call('GetMap', { site, kind: STATIC }), signal);
    } catch (error) {
      fill(status, failure(error, find));
    }
  };
  if (!stored || !isFresh(stored, sealed)) {
    fill(
      status,
      notice(
        stored ? 'Not all visits are in this list.' : 'The objects have not been looked for yet.',
        'It takes a few seconds for each visit. ',
        h('button', { className: 'primary', onclick: find }, 'Find objects'),
      ),
    );
  }
  signal.throwIfAborted();
  fill(
    main,
    h(
      'div',
      { className: 'sheet' },
      h('h2', {}, 'Things that have moved'),
      h(
        'p',
        { className: 'faint' },
        'Each is drawn from all its sightings together. Things that look alike count as one.',
      ),
      status,
      gallery,
    ),
  );
  if (stored)
    await showObjects(gallery, site, stored, signal).catch((error) =>
      status.append(failure(error)),
    );
}
