// The server's RPCs over HTTP. The token travels in a header and never in a cookie, so another
// site cannot make a browser send it.
/** @import { Job } from './types.js' */

const TOKEN_KEY = 'revisit-token';

export const Code = {
  NOT_FOUND: 5,
  FAILED_PRECONDITION: 9,
  ABORTED: 10,
  UNAVAILABLE: 14,
  UNAUTHENTICATED: 16,
};

export class ApiError extends Error {
  /** @param {number} code A gRPC status code. @param {string} message */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** @param {unknown} error @param {number} code */
export const failedWith = (error, code) => error instanceof ApiError && error.code === code;

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

/** It lasts until the tab is closed. @param {string | null} token */
export function setToken(token) {
  if (token === null) sessionStorage.removeItem(TOKEN_KEY);
  else sessionStorage.setItem(TOKEN_KEY, token);
}

/** As the SDK writes a site's name for a proxy. @param {string} text */
function percentEncoded(text) {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/**
 * The reply of a streaming RPC is `{messages: [...]}`.
 * @param {string} method @param {Record<string, unknown>} request
 * @returns {Promise<any>}
 */
export async function call(method, request = {}) {
  const headers = new Headers({ 'Content-Type': 'application/json' });
  if (hasToken()) headers.set('Authorization', `Bearer ${sessionStorage.getItem(TOKEN_KEY)}`);
  if (typeof request.site === 'string') headers.set('revisit-site', percentEncoded(request.site));
  const response = await fetch(`api/v1/${method}`, {
    method: 'POST',
    headers,
    body: JSON.stringify(request),
  }).catch(() => null);
  if (response?.ok) return response.json();
  const status = await response?.json().catch(() => null);
  if (!status)
    throw new ApiError(
      Code.UNAVAILABLE,
      'The server does not answer. Check that it is running, and your connection.',
    );
  const error = new ApiError(status.code, status.message);
  if (error.code === Code.UNAUTHENTICATED)
    dispatchEvent(new CustomEvent('unauthenticated', { detail: error }));
  throw error;
}

/**
 * All pages of a list.
 * @param {string} method @param {Record<string, unknown>} request @param {string} items The reply's field.
 * @param {(page: any) => void} [onPage] Sees each whole reply.
 * @returns {Promise<any[]>}
 */
export async function list(method, request, items, onPage) {
  const all = [];
  let token = '';
  do {
    const page = await call(method, { ...request, page_size: 1000, page_token: token });
    all.push(...page[items]);
    onPage?.(page);
    token = page.next_page_token;
  } while (token);
  return all;
}

/** @param {number} ms */
export const pause = (ms) =>
  new Promise((resolve) => {
    setTimeout(resolve, ms);
  });

/** @param {Job} job */
export const hasEnded = (job) =>
  job.state !== 'JOB_STATE_QUEUED' && job.state !== 'JOB_STATE_RUNNING';

/**
 * Fails as the job did, or once the signal aborts.
 * @param {string} site @param {string} id @param {(job: Job) => void} onProgress @param {AbortSignal} signal
 */
export async function awaitJob(site, id, onProgress, signal) {
  for (;;) {
    /** @type {Job} */
    const job = await call('GetJob', { site, job: id });
    if (job.state === 'JOB_STATE_SUCCEEDED') return;
    if (hasEnded(job)) throw new Error(job.error?.message ?? 'The job was cancelled.');
    onProgress(job);
    await pause(400);
    signal.throwIfAborted();
  }
}
