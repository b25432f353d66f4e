import assert from 'node:assert/strict';
import { request } from 'node:http';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Deployment, pixels } from './deployment.js';

const SITE = '<img src=x onerror=alert(1)>';
const MARKUP = '</script><script>alert(2)</script>';
const deployment = new Deployment();
const address = (values = {}) => `#${new URLSearchParams({ site: SITE, ...values })}`;
const lines = (page) => page.locator('.changes > li > button');
const heading = (page, count) =>
  page.getByRole('heading', { name: new RegExp(`^${count} changes?`) });
let changes;

before(async () => {
  await deployment.start();
  deployment.run('simulate', 'room', '--scans', '12', '--out', 'room');
  deployment.run(
    'upload',
    SITE,
    'room/before',
    '--robot',
    MARKUP,
    '--time',
    '2025-03-03T08:00:00Z',
  );
  deployment.run('upload', SITE, 'room/after', '--robot', MARKUP, '--time', '2025-03-04T08:00:00Z');
  ({ changes } = deployment.run('changes', SITE));
});
after(() => deployment.stop());

/** A test on a page of its own, which must end with no fault. */
function pageTest(name, start, body, options) {
  test(name, async () => {
    const page = await deployment.open(await start(), options);
    await body(page);
    assert.deepEqual(page.faults, []);
    await page.close();
  });
}

pageTest(
  'shows a site named in markup as text, and draws and filters its changes',
  () => '',
  async (page) => {
    await page.getByRole('link', { name: SITE }).click();
    await heading(page, changes.length).waitFor();
    assert.equal(await page.locator('h1').textContent(), SITE);
    assert.equal(await page.locator('img').count(), 0);
    const all = await pixels(page);
    assert.ok(all.added > 50 && all.removed > 50 && all.drawn > 30_000, JSON.stringify(all));

    await page.getByText('Filters', { exact: true }).click();
    await page.getByLabel('Kind').selectOption('added');
    await heading(page, changes.filter(({ kind }) => kind === 'added').length).waitFor();
    const added = await pixels(page);
    assert.ok(added.added > 50 && added.removed === 0, JSON.stringify(added));

    await page.getByLabel('Least size').fill('40');
    await page.keyboard.press('Tab');
    await page.getByText('No change passes the filters').waitFor();
  },
);

pageTest(
  'flies to a change, switches its sides, and keeps the view in the address',
  () => address({ kind: 'added' }),
  async (page) => {
    await lines(page).first().waitFor();
    const far = await pixels(page);
    await lines(page).first().click();
    await page.getByAltText('The place before the change').waitFor();
    assert.ok((await page.locator('.detail').textContent()).includes(MARKUP));
    const near = await pixels(page);
    assert.ok(near.added > far.added, JSON.stringify({ near, far }));

    await page.getByRole('button', { name: 'Before', exact: true }).click();
    const earlier = await pixels(page);
    assert.ok(earlier.added < near.added / 2, JSON.stringify({ earlier, near }));

    const shared = await deployment.open(page.url());
    await shared.locator('.detail').waitFor();
    await shared.getByRole('button', { name: 'Before', pressed: true }).waitFor();
    assert.ok(Math.abs((await pixels(shared)).drawn / earlier.drawn - 1) < 0.02);
    await shared.close();
  },
);

pageTest('works by keyboard, and a dismissal reaches the server', address, async (page) => {
  await lines(page).first().focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('ArrowDown');
  const id = await lines(page).nth(1).getAttribute('value');
  assert.equal(await page.locator(':focus[aria-expanded=true]').getAttribute('value'), id);
  await page.getByLabel('Note').fill(MARKUP);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');

  await heading(page, changes.length - 1).waitFor();
  const { review, note } = deployment.run('change', 'show', SITE, id);
  assert.deepEqual([review, note], ['dismissed', MARKUP]);
  deployment.run('change', 'reopen', SITE, id);
  await heading(page, changes.length).waitFor();
});

pageTest(
  'goes back in time on a tablet',
  address,
  async (page) => {
    await heading(page, changes.length).waitFor();
    await page.getByRole('button', { name: 'Top' }).tap();
    assert.ok((await pixels(page)).added > 50);
    await page.getByRole('slider', { name: 'Visit' }).fill('0');
    await page.getByText('Nothing had changed by then').waitFor();
    assert.equal((await pixels(page)).added, 0);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  },
  { viewport: { width: 768, height: 1024 }, hasTouch: true },
);

pageTest(
  'runs a detector with its declared options, and shows the result',
  () => address({ view: 'jobs' }),
  async (page) => {
    await page.getByText('Options', { exact: true }).click();
    await page.getByLabel(/^moves/).uncheck();
    await page.getByRole('button', { name: 'Compare' }).click();
    await page.getByRole('link', { name: 'Show the changes' }).click();
    await heading(
      page,
      deployment.run('detect', SITE, 'before', 'after', '--set', 'moves=false').changes.length,
    ).waitFor();
    const drawn = await pixels(page);
    assert.ok(drawn.removed > 50 && drawn.moved === 0, JSON.stringify(drawn));
  },
);

pageTest(
  'finds the objects and draws them',
  () => address({ view: 'objects' }),
  async (page) => {
    await page.getByRole('button', { name: 'Find objects' }).click();
    await page.locator('.gallery[aria-busy=false]').waitFor();
    const opaque = await page
      .locator('.gallery canvas')
      .first()
      .evaluate(
        (canvas) =>
          canvas
            .getContext('2d')
            .getImageData(0, 0, 400, 300)
            .data.filter((value, i) => i % 4 === 3 && value > 0).length,
      );
    assert.ok(opaque > 1000, `${opaque} pixels`);
  },
);

pageTest(
  'says what to do about a site that does not exist',
  () => '#site=nowhere',
  async (page) => {
    await page.getByRole('alert').getByText("no site 'nowhere'").waitFor();
    await page.getByRole('link', { name: 'All sites' }).click();
    await page.getByRole('link', { name: SITE }).waitFor();
  },
);

pageTest(
  'opens report.html with no server',
  () => {
    deployment.run('detect', SITE, 'before', 'after', '--out', 'result');
    return pathToFileURL(join(deployment.folder, 'result', 'report.html')).href;
  },
  async (page) => {
    await heading(page, changes.length).waitFor();
    const drawn = await pixels(page);
    assert.ok(
      drawn.added > 50 && drawn.removed > 50 && drawn.drawn > 30_000,
      JSON.stringify(drawn),
    );
  },
  { offline: true },
);

test('refuses a write that another site’s page could send', async () => {
  const post = (headers) =>
    new Promise((resolve) => {
      request(`${deployment.url}api/v1/CreateSite`, { method: 'POST', headers }, (reply) =>
        resolve(reply.resume().statusCode),
      ).end('{"site": "new"}');
    });
  const json = { 'Content-Type': 'application/json' };
  for (const headers of [
    { 'Content-Type': 'text/plain' },
    { ...json, Origin: 'http://elsewhere.test' },
    { ...json, 'Sec-Fetch-Site': 'cross-site' },
    { ...json, Host: 'elsewhere.test' },
  ]) {
    assert.equal(await post(headers), 403, JSON.stringify(headers));
  }
  assert.equal(deployment.run('sites').sites.length, 1);
  assert.equal(await post(json), 200);
  assert.match(
    (await fetch(deployment.url)).headers.get('Content-Security-Policy'),
    /script-src 'self';/,
  );
});
