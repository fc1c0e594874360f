// Drives a headless Chromium over its debugging pipe. It needs no packages and opens no port.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--remote-debugging-pipe',
  // Chromium will not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** One tab of a browser of its own. */
export class Tab {
  /** Exceptions and console errors, which include whatever the page's policy refused. */
  errors = [];
  /** Every address that the page asked for. */
  requests = [];
  #calls = new Map();
  #lastId = 0;
  #loaded;
  #session;

  static async open(width = 1280, height = 800) {
    const tab = new Tab();
    tab.profile = await mkdtemp(join(tmpdir(), 'lepconv-chromium-'));
    const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
    tab.browser = spawn(process.env.CHROMIUM ?? 'chromium', [...FLAGS, `--user-data-dir=${tab.profile}`], { stdio });
    await once(tab.browser, 'spawn');
    tab.#listen();
    const { targetId } = await tab.call('Target.createTarget', { url: 'about:blank' });
    tab.#session = (await tab.call('Target.attachToTarget', { targetId, flatten: true })).sessionId;
    for (const domain of ['Page', 'Runtime', 'Log', 'Network']) await tab.call(`${domain}.enable`);
    await tab.call('Emulation.setDeviceMetricsOverride', { width, height, deviceScaleFactor: 1, mobile: false });
    return tab;
  }

  #listen() {
    let pending = '';
    this.browser.stdio[4].setEncoding('utf8').on('data', (text) => {
      const messages = (pending + text).split('\0');
      pending = messages.pop();
      messages.forEach((message) => this.#receive(JSON.parse(message)));
    });
    this.browser.on('exit', () => this.#calls.forEach(({ reject }) => reject(new Error('the browser ended'))));
  }

  #receive({ id, result, error, method, params }) {
    if (error) this.#calls.get(id).reject(new Error(error.message));
    else this.#calls.get(id)?.resolve(result);
    this.#calls.delete(id);
    if (method === 'Page.loadEventFired') this.#loaded?.();
    if (method === 'Runtime.exceptionThrown') this.errors.push(params.exceptionDetails.exception.description);
    if (method === 'Log.entryAdded' && params.entry.level === 'error') this.errors.push(params.entry.text);
    if (method === 'Network.requestWillBeSent') this.requests.push(params.request.url);
  }

  call(method, params = {}) {
    const id = ++this.#lastId;
    this.browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId: this.#session })}\0`);
    return new Promise((resolve, reject) => this.#calls.set(id, { resolve, reject }));
  }

  async load(file) {
    const loaded = new Promise((resolve) => (this.#loaded = resolve));
    await this.call('Page.navigate', { url: pathToFileURL(file).href });
    await loaded;
  }

  /** Runs a function in the page, and returns its result. */
  async run(action, ...args) {
    const expression = `(${action})(...${JSON.stringify(args)})`;
    const { result, exceptionDetails } = await this.call('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  /** Waits until nothing on the page says that it is busy. */
  async settle() {
    const busy = () => new Promise(requestAnimationFrame).then(() => document.querySelector('[aria-busy=true]') !== null);
    while (await this.run(busy)) {
      if (this.errors.length > 0) throw new Error(this.errors.join('\n'));
    }
  }

  mouse(type, [x, y], more = {}) {
    return this.call('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1, ...more });
  }

  async drag(from, to) {
    await this.mouse('mousePressed', from);
    await this.mouse('mouseMoved', to);
    await this.mouse('mouseReleased', to);
  }

  click(at) {
    return this.drag(at, at);
  }

  async press(key) {
    for (const type of ['keyDown', 'keyUp']) await this.call('Input.dispatchKeyEvent', { type, key });
  }

  type(text) {
    return this.call('Input.insertText', { text });
  }

  async close() {
    this.browser.kill();
    await once(this.browser, 'exit');
    await rm(this.profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
