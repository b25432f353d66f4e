// The start of the served page: shows what the address names.
import { link, read } from './address.js';
import { hasToken, setToken } from './api.js';
import { changeSetPage } from './change_set_page.js';
import { failure, field, fill, h, notice, warning } from './dom.js';
import { historyPage } from './history_page.js';
import { jobsPage } from './jobs_page.js';
import { objectsPage } from './objects_page.js';
import { sitesPage } from './sites_page.js';

const PAGES = new Map([
  ['', historyPage],
  ['jobs', jobsPage],
  ['objects', objectsPage],
  ['set', changeSetPage],
]);
const TABS = [
  ['', 'Changes'],
  ['jobs', 'Jobs'],
  ['objects', 'Objects'],
];

const app = /** @type {HTMLElement} */ (document.getElementById('app'));
let leaving = new AbortController();

/** Ends the page that is shown, and returns the empty body of the next. @param {string} title @param {HTMLElement[]} tabs */
function startPage(title, tabs) {
  leaving.abort();
  leaving = new AbortController();
  document.title = `${title} · revisit`;
  const signOut = () => {
    setToken(null);
    show();
  };
  const main = h('main');
  fill(
    app,
    h(
      'header',
      {},
      h('a', { className: 'brand', href: '#', title: 'All sites' }, 'revisit'),
      h('h1', {}, title),
      h('nav', {}, ...tabs),
      hasToken() && h('button', { onclick: signOut }, 'Sign out'),
    ),
    main,
  );
  return main;
}

async function show() {
  const site = read('site');
  const view = PAGES.has(read('view')) ? read('view') : '';
  const tabs = TABS.map(([name, label]) =>
    h(
      'a',
      {
        href: link(name ? { site, view: name } : { site }),
        ariaCurrent: name === view ? 'page' : null,
      },
      label,
    ),
  );
  const main = startPage(site || 'Sites', site ? tabs : []);
  fill(main, h('div', { className: 'sheet' }, notice('Loading…')));
  try {
    await (site ? PAGES.get(view)?.(main, site, leaving.signal) : sitesPage(main));
  } catch (error) {
    fill(
      main,
      h(
        'div',
        { className: 'sheet' },
        failure(error, show),
        site && h('a', { href: '#' }, 'All sites'),
      ),
    );
  }
}

/** @param {Event} event Its detail is the server's refusal. */
function askForToken(event) {
  if (document.forms.namedItem('sign-in')) return;
  const refusal =
    hasToken() &&
    event instanceof CustomEvent &&
    warning(`That token was refused: ${event.detail.message}`);
  setToken(null);
  const token = h('input', {
    type: 'password',
    required: true,
    pattern: '\\s*[!-~]+\\s*',
    autocomplete: 'current-password',
  });
  const signIn = (/** @type {SubmitEvent} */ submit) => {
    submit.preventDefault();
    setToken(token.value.trim());
    show();
  };
  fill(
    startPage('Sign in', []),
    h(
      'form',
      { name: 'sign-in', className: 'sheet', onsubmit: signIn },
      refusal,
      field(
        'Token',
        token,
        'Ask whoever runs the server for an operator’s token. It is kept until this tab is closed.',
      ),
      h('div', { className: 'row' }, h('button', { className: 'primary' }, 'Sign in')),
    ),
  );
  token.focus();
}

addEventListener('hashchange', show);
addEventListener('unauthenticated', askForToken);
show();
