// A real server with simulated visits, and a browser on it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const binary = (name) => join(process.env.REVISIT_BIN_DIR, name);

export class Deployment {
  folder = mkdtempSync(join(tmpdir(), 'revisit-web-'));
  token = '';

  /** Returns a new token. The server uses tokens if there are any when it starts. */
  addToken(name, role) {
    this.tokens = join(this.folder, 'tokens.json');
    const words = ['token', 'add', '--tokens', this.tokens, '--name', name, '--role', role];
    return execFileSync(binary('revisit-server'), words, {
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  }

  async start() {
    const flags = [
      '--data',
      join(this.folder, 'store'),
      '--listen',
      '127.0.0.1:0',
      '--http',
      '127.0.0.1:0',
      '--log-level',
      'error',
    ];
    if (this.tokens) flags.push('--tokens', this.tokens);
    this.server = spawn(binary('revisit-server'), flags, { stdio: ['ignore', 'pipe', 'inherit'] });
    const [ready] = await once(createInterface(this.server.stdout), 'line');
    this.grpc = ready.match(/grpc=(\S+)/)[1];
    this.url = `http://${ready.match(/http=(\S+)/)[1]}/`;
    this.browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ??
        execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
      args: ['--enable-unsafe-swiftshader', '--disable-background-networking', '--no-proxy-server'],
    });
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.kill()) await once(this.server, 'exit');
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** `revisit WORDS... --json` */
  run(...words) {
    const env = {
      ...process.env,
      REVISIT_SERVER: this.grpc,
      ...(this.token && { REVISIT_TOKEN: this.token }),
    };
    return JSON.parse(
      execFileSync(binary('revisit'), [...words, '--json'], {
        env,
        cwd: this.folder,
        stdio: 'pipe',
      }),
    );
  }

  /** Anything that a page throws, is refused by its policy, or asks of another host goes in `page.faults`. */
  async open(address, options = {}) {
    const page = await this.browser.newPage({
      viewport: { width: 1100, height: 700 },
      reducedMotion: 'reduce',
      ...options,
    });
    page.setDefaultTimeout(120_000);
    page.faults = [];
    page.on('pageerror', (error) => page.faults.push(error.message));
    page.on(
      'dialog',
      (dialog) => page.faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss(),
    );
    page.on(
      'console',
      (message) =>
        /Content Security|THREE/.test(message.text()) &&
        message.type() === 'error' &&
        page.faults.push(message.text()),
    );
    page.on(
      'request',
      (request) =>
        /^https?:/.test(request.url()) &&
        !request.url().startsWith(this.url) &&
        page.faults.push(request.url()),
    );
    await page.goto(new URL(address, this.url).href);
    return page;
  }
}

const COLOURS = { added: [0, 114, 178], removed: [213, 94, 0], moved: [0, 158, 115] };

/** How many pixels of the canvas itself have each kind's colour, and how many are not its background. */
export async function pixels(page) {
  await page.locator('.viewer[aria-busy=false]').waitFor();
  const overlays = page.locator('.viewer > :not(canvas)');
  const setVisibility = (value) =>
    overlays.evaluateAll(
      (all, to) =>
        all.forEach((one) => {
          one.style.visibility = to;
        }),
      value,
    );
  await setVisibility('hidden');
  const png = await page.locator('.viewer canvas').screenshot();
  await setVisibility('');
  return page.evaluate(
    async ([base64, colours]) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const counts = { added: 0, removed: 0, moved: 0, drawn: 0 };
      for (let i = 0; i < data.length; i += 4) {
        counts.drawn += data[i] < 235;
        for (const [kind, colour] of Object.entries(colours))
          counts[kind] += colour.every((value, c) => Math.abs(data[i + c] - value) < 6);
      }
      return counts;
    },
    [png.toString('base64'), COLOURS],
  );
}
