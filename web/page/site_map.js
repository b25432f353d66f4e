// A site's current map and its sessions, from the server.
/** @import { Backdrop, GeometryPiece, Job, Session, SiteMap, Tile } from './types.js' */
import { Code, call, failedWith, list } from './api.js';
import { bytesOf, cloudOf, triple } from './decode.js';
import { h, notice } from './dom.js';

export const CURRENT = 'MAP_KIND_CURRENT';

/** In the order of time. @param {string} site @returns {Promise<Session[]>} */
export async function sealedSessions(site) {
  /** @type {Session[]} */
  const sessions = await list('ListSessions', { site }, 'sessions');
  return sessions
    .filter(({ state }) => state === 'SESSION_STATE_SEALED')
    .sort((a, b) => Date.parse(a.visit_time ?? '') - Date.parse(b.visit_time ?? ''));
}

/** Nothing if no job has made it yet. @param {string} site @param {string} kind @returns {Promise<SiteMap | undefined>} */
export async function storedMap(site, kind) {
  try {
    return await call('GetMap', { site, kind });
  } catch (error) {
    if (failedWith(error, Code.NOT_FOUND)) return undefined;
    throw error;
  }
}

/** Whether it has just the sessions that it should. @param {SiteMap} map @param {Session[]} sealed */
export function isFresh(map, sealed) {
  const wanted = sealed.filter(({ standing }) => !standing?.flagged);
  const held = new Set(map.sessions);
  return wanted.length === held.size && wanted.every(({ name }) => held.has(name));
}

/** @param {string} title @param {Job} job */
export function jobNotice(title, job) {
  return notice(
    title,
    h('progress', job.stage ? { value: job.stage_progress } : {}),
    ` ${job.stage || 'waiting for a worker'}`,
  );
}

/** @param {string} site @param {SiteMap} map @returns {Backdrop} */
export function backdropOfMap(site, map) {
  /** @type {Tile[]} */
  const tiles = map.tiles.map(({ box, spacing_m, point_count }, index) => ({
    min: triple(box.min_m),
    max: triple(box.max_m),
    spacing: spacing_m,
    count: Number(point_count),
    async load() {
      const { messages } = await call('StreamMap', {
        site,
        kind: CURRENT,
        job: map.job,
        tiles: [index],
      });
      /** @type {GeometryPiece} */
      const piece = messages[0].geometry;
      const values = (/** @type {string} */ name) =>
        new Float32Array(bytesOf(piece.values[name]).buffer);
      return { ...cloudOf([piece]), first: values('first_session'), last: values('last_session') };
    },
  }));
  return { up: triple(map.up), finestSpacing: map.voxel_m, tiles };
}
