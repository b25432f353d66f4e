import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { Deployment } from './deployment.js';

const deployment = new Deployment();
after(() => deployment.stop());

test('asks for a token, and holds it to its role', async () => {
  deployment.token = deployment.addToken('root', 'admin');
  const [operator, robot] = [
    deployment.addToken('desk', 'operator'),
    deployment.addToken('tug', 'robot'),
  ];
  await deployment.start();
  deployment.run('site', 'set', 'depot', '--shared-frame', 'yes');
  const page = await deployment.open('#site=depot&view=jobs');
  const signIn = async (token) => {
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
  };

  await signIn('revisit_0123');
  await page.getByText('That token was refused').waitFor();
  await signIn(robot);
  await page.getByRole('alert').getByText('may not call').waitFor();
  await page.getByRole('button', { name: 'Sign out' }).click();
  await signIn(operator);
  await page.getByText('A comparison needs two visits').waitFor();

  assert.ok(!page.url().includes(operator));
  assert.deepEqual(await page.context().cookies(), []);
  assert.deepEqual(page.faults, []);
});
