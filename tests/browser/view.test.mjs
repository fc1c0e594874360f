// Uses the pages of `lepconv view`, `diff --view` and `check --view` in Chromium, as a person would.
//
//     cargo build && node --test tests/browser/view.test.mjs
//
// LEPCONV and CHROMIUM name other programs than target/debug/lepconv and the chromium on the PATH.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';

import { Tab } from './chromium.mjs';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const BOARD = beside('board.xml');
const HOSTILE = '</script><img src=x>';
const folder = mkdtempSync(join(tmpdir(), 'lepconv-view-'));
let tab;

function lepconv(status, ...args) {
  const run = spawnSync(process.env.LEPCONV ?? beside('../../target/debug/lepconv'), args, { encoding: 'utf8' });
  assert.equal(run.status, status, run.error?.message ?? run.stderr);
}

before(async () => {
  const moved = join(folder, 'moved.xml');
  writeFileSync(moved, readFileSync(BOARD, 'utf8').replace('startY="16" endX="16" endY="16"', 'startY="16" endX="24" endY="16"'));
  lepconv(0, 'view', BOARD, '-o', join(folder, 'view.html'));
  lepconv(0, 'view', BOARD, '-o', join(folder, 'view.svg'));
  lepconv(1, 'diff', BOARD, moved, '--view', join(folder, 'diff.html'));
  // A track of the net with the hostile name crosses RETURN at (10, 4) on the bottom.
  const crossing = `<Set net="${HOSTILE.replaceAll('<', '&lt;')}"><Features><Line startX="10" startY="1" endX="10" endY="7">
    <LineDesc lineEnd="ROUND" lineWidth="1"/></Line></Features></Set><Set net="RETURN">`;
  const shorted = join(folder, 'shorted.xml');
  writeFileSync(shorted, readFileSync(BOARD, 'utf8').replace('<Set net="RETURN">', crossing));
  lepconv(1, 'check', shorted, '--view', join(folder, 'check.html'));
  tab = await Tab.open();
});

after(async () => {
  await tab?.close();
  rmSync(folder, { recursive: true });
});

/** A test on a freshly loaded page, which must raise no error and ask for no other file. */
function onPage(file, name, action) {
  test(name, async () => {
    [tab.errors, tab.requests] = [[], []];
    await tab.load(join(folder, file));
    await tab.settle();
    await action();
    assert.deepEqual(tab.errors, []);
    assert.equal(tab.requests.length, 1, tab.requests.join());
  });
}

const text = (selector) => tab.run((selector) => document.querySelector(selector).innerText, selector);

/** Where a point of the board is in the window while all of it shows: 40 mm and two margins fill the width. */
async function spot(x, y) {
  const { left, width, height } = await tab.run(() => document.querySelector('canvas').getBoundingClientRect().toJSON());
  const scale = width / (40 + 0.05 * Math.hypot(40, 20));
  return [left + width / 2 + (x - 20) * scale, height / 2 - (y - 10) * scale];
}

/** Names a colour by its strong channels. */
function hue([red, green, blue]) {
  if (Math.min(red, green, blue) > 200) return 'white';
  if (Math.max(red, green, blue) < 85) return 'dark';
  return ['red', 'green', 'blue'][[red, green, blue].indexOf(Math.max(red, green, blue))];
}

async function seen(at) {
  await tab.settle();
  const pixel = ([x, y]) => {
    const canvas = document.querySelector('canvas');
    return [...canvas.getContext('2d').getImageData(x - canvas.getBoundingClientRect().left, y, 1, 1).data];
  };
  return hue(await tab.run(pixel, await at));
}

/** The pixel with the most red within 25 of a point of the window. */
function brightest(at) {
  return tab.run(([x, y]) => {
    const canvas = document.querySelector('canvas');
    const { data } = canvas.getContext('2d').getImageData(x - canvas.getBoundingClientRect().left - 25, y - 25, 50, 50);
    const pixels = Array.from({ length: 2500 }, (_, n) => [...data.subarray(4 * n, 4 * n + 3)]);
    return pixels.reduce((best, pixel) => (pixel[0] > best[0] ? pixel : best));
  }, at);
}

/** The board's coordinates under a point of the window, as the page reads them out. */
async function under(at) {
  await tab.mouse('mouseMoved', at, { button: 'none' });
  return (await text('#pointer')).match(/-?[\d.]+/g).map(Number);
}

function assertNear(actual, expected) {
  assert.ok(Math.hypot(actual[0] - expected[0], actual[1] - expected[1]) < 0.1, `${actual} is not ${expected}`);
}

async function clickOn(selector, words = '') {
  const middle = (selector, words) => {
    const box = [...document.querySelectorAll(selector)].find((e) => e.innerText.startsWith(words)).getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
  await tab.click(await tab.run(middle, selector, words));
}

async function search(query) {
  await tab.press('/');
  await tab.type(query);
  await tab.press('Enter');
}

onPage('view.html', 'copper and text are where the file puts them', async () => {
  const expected = [[10, 16, 'red'], [10, 4, 'blue'], [30, 16, 'dark'], [33, 5, 'white'], [31.5, 5, 'dark']];
  for (const [x, y, colour] of expected) assert.equal(await seen(spot(x, y)), colour, `at ${x}, ${y}`);
  assertNear(await under(await spot(10, 16)), [10, 16]);
});

onPage('view.html', 'a switch hides its layer and shows it again', async () => {
  await clickOn('#layers label', 'Top');
  assert.deepEqual([await seen(spot(10, 16)), await seen(spot(10, 4))], ['dark', 'blue']);
  await clickOn('#layers label', 'Top');
  assert.equal(await seen(spot(10, 16)), 'red');
});

onPage('view.html', 'from the bottom the board is mirrored and the top silkscreen is gone', async () => {
  await clickOn('#flip');
  assert.deepEqual([await seen(spot(30, 4)), await seen(spot(10, 4)), await seen(spot(7, 5))], ['blue', 'dark', 'dark']);
  assertNear(await under(await spot(30, 4)), [10, 4]);
  await tab.press('f');
  assert.equal(await seen(spot(33, 5)), 'white');
});

onPage('view.html', 'a search lights up a net and dims the rest', async () => {
  await search('cloc');
  assert.equal(await text('#card h3'), 'CLOCK');
  assertNear(await under(await spot(20, 10)), [10, 16]);
  await clickOn('#fit');
  assert.deepEqual([await seen(spot(10, 16)), await seen(spot(6, 9))], ['red', 'dark']);
  await tab.press('Escape');
  assert.equal(await seen(spot(6, 9)), 'red');
});

onPage('view.html', 'a search finds a part, and its nets stay text', async () => {
  await search('r1');
  assert.match(await text('#card'), /R1\s+Package\s+TWO-PADS/);
  assert.ok((await text('#card')).includes(HOSTILE));
  assert.equal(await tab.run(() => document.images.length), 0);
  await clickOn('#fit');
  assert.deepEqual([await seen(spot(10, 16)), await seen(spot(6, 9))], ['dark', 'red']);
});

onPage('view.html', 'a click names what is under it', async () => {
  for (const [x, y, name] of [[7, 10, 'R1.1'], [10, 10, 'R1'], [10, 16, 'CLOCK'], [10, 4, 'RETURN']]) {
    await tab.click(await spot(x, y));
    assert.equal(await text('#card h3'), name);
  }
  await tab.click(await spot(22, 10));
  assert.ok(await tab.run(() => document.querySelector('#card').hidden));
});

onPage('view.html', 'dragging, the wheel, a pinch and the keys move the view', async () => {
  const [from, to, middle] = [await spot(10, 16), await spot(25, 10), await spot(20, 10)];
  await tab.drag(from, to);
  assert.equal(await seen(to), 'red');
  await tab.mouse('mouseWheel', to, { button: 'none', deltaX: 0, deltaY: -Math.log(2) / 0.002 });
  await tab.settle();
  assertNear(await under(middle), [7.5, 16]);

  await tab.press('0');
  const fingers = (gap) => [-gap, gap].map((dx, id) => ({ x: middle[0] + dx, y: middle[1], id }));
  for (const [type, touchPoints] of [['touchStart', fingers(50)], ['touchMove', fingers(200)], ['touchEnd', []]]) {
    await tab.call('Input.dispatchTouchEvent', { type, touchPoints });
  }
  assertNear(await under(to), [21.25, 10]);

  await tab.press('0');
  await tab.press('ArrowRight');
  assertNear(await under([middle[0] - 80, middle[1]]), [20, 10]);
});

onPage('view.html', 'the warnings are listed', async () => {
  await clickOn('#tabs button', 'Warnings');
  assert.match(await text('#warnings'), /unknown-item/);
});

onPage('view.html', 'the policy stops a script that is not its own', async () => {
  const inject = () => document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
  await tab.run(inject);
  assert.equal(await tab.run(() => document.title), 'board.xml');
  assert.match(tab.errors.pop(), /Content Security Policy/);
});

onPage('diff.html', 'a difference is listed, drawn and can be gone to', async () => {
  assert.deepEqual([await seen(spot(21, 16)), await seen(spot(10, 16))], ['green', 'dark']);
  await clickOn('#differences button', 'layer Top gained artwork');
  assertNear(await under(await spot(20, 10)), [20.5, 16]);
});

onPage('check.html', "the board's faults are listed first, as text, and ringed in their colours", async () => {
  const listed = await text('#findings');
  assert.match(listed, /^copper-short × 1[^]*board-text-font × 1[^]*xml-missing/i);
  assert.ok(listed.includes(HOSTILE));
  assert.equal(await tab.run(() => document.images.length), 0);
  const [error, warning] = [await brightest(await spot(10, 4)), await brightest(await spot(33, 6))];
  assert.ok(error[0] > 180 && error[1] < 130, `${error} is not red`);
  assert.ok(warning[0] > 180 && warning[1] > 130 && warning[2] < 110, `${warning} is not amber`);
  assert.ok((await brightest(await spot(10, 16)))[0] < 130);
});

onPage('check.html', 'a finding can be gone to, on its own layer and with its nets', async () => {
  await clickOn('#findings button');
  await tab.settle();
  assertNear(await under(await spot(20, 10)), [10, 4]);
  assert.match(await text('#card'), /copper-short[^]*Layer\s+Bottom[^]*RETURN/);
  await clickOn('#fit');
  assert.deepEqual([await seen(spot(14, 4)), await seen(spot(10, 16))].map((colour) => colour === 'dark'), [false, true]);
});

onPage('check.html', 'a finding without a place leaves the view as it is', async () => {
  await clickOn('#findings h2:last-of-type ~ button');
  assert.match(await text('#card'), /Rule\s+xml-/);
  assertNear(await under(await spot(10, 16)), [10, 16]);
});

test('the SVG shows the same board', async () => {
  await tab.call('Page.navigate', { url: 'about:blank' });
  const pixels = async (svg, points) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    await image.decode();
    const [context, margin] = [new OffscreenCanvas(500, 300).getContext('2d'), 0.25 * Math.hypot(40, 20)];
    context.drawImage(image, -margin, -margin, 400 + 2 * margin, 200 + 2 * margin);
    return points.map(([x, y]) => [...context.getImageData(10 * x, 200 - 10 * y, 1, 1).data]);
  };
  const points = [[10, 16], [10, 4], [30, 16], [33, 5], [7, 10], [13, 10]];
  const colours = await tab.run(pixels, readFileSync(join(folder, 'view.svg'), 'utf8'), points);
  assert.deepEqual(colours.map(hue), ['red', 'blue', 'dark', 'white', 'red', 'red']);
});
