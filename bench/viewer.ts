// Measures the viewer in Chromium, with WebGL in software: npx jiti bench/viewer.ts [large] [playback] [live]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { serve } from '../src/serve/server.ts';
import { findSubject } from '../src/serve/subject.ts';
import { buildViewer, countGraphics, drawn, heldBytes, launch, type GraphicsCounts } from '../test/viewer/browser.ts';
import { writeMadeRun } from '../test/viewer/made-run.ts';

type Counts = () => Promise<GraphicsCounts>;

const REPEATS = 5;
const FRAMES = 200;

const scratch = mkdtempSync(join(tmpdir(), 'shockmesh-bench-'));
const pages = await buildViewer(join(scratch, 'pages'));
const browser = await launch();

function report(what: string, figure: string): void {
  console.log(`${what.padEnd(64)}${figure}`);
}

function median(milliseconds: number[]): string {
  return `${milliseconds.toSorted((a, b) => a - b)[milliseconds.length >> 1].toFixed(0)} ms`;
}

async function withView(what: string, use: (page: Page, url: string, counts: Counts) => Promise<void>): Promise<void> {
  const server = await serve(await findSubject(what), { port: 0, pages });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(300_000);
  // The page's own clock, at the last input and at the end of each drawing.
  await page.addInitScript(() => {
    const times = { input: 0, drawings: [] as number[] };
    for (const type of ['change', 'pointerup', 'keydown'])
      addEventListener(type, () => (times.input = performance.now()), true);
    const note = (records: MutationRecord[]): void => {
      if (records.some(({ target }) => (target as Element).matches('.marks'))) times.drawings.push(performance.now());
    };
    new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ['aria-label'] });
    Object.assign(globalThis, { times });
  });
  await use(page, server.url, await countGraphics(page));
  await page.close();
  await server.close();
}

/** From the last input, or from the start of loading, until the picture is handed to WebGL. Then lets WebGL finish. */
async function latency(page: Page): Promise<number> {
  await drawn(page);
  const milliseconds = await page.evaluate<number>('times.drawings.at(-1) - times.input');
  await page.screenshot();
  return milliseconds;
}

async function repeat(page: Page, act: (round: number) => Promise<unknown>): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round < REPEATS; round++) {
    await act(round);
    times.push(await latency(page));
  }
  return median(times);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${browser.version()}; medians of ${REPEATS}\n`);

async function large(page: Page, url: string, counts: Counts): Promise<void> {
  report('500,000 cells, 10 fields: from opening the page to ready', await repeat(page, () => page.goto(url)));
  const before = await counts();
  const field = page.getByRole('combobox', { name: 'Field' });
  report('Changing the field', await repeat(page, (round) => field.selectOption({ index: round + 1 })));
  const highest = page.getByLabel('Highest value');
  const setRange = (round: number): Promise<void> => highest.fill(String(4 + round)).then(() => highest.press('Enter'));
  report('Changing the range', await repeat(page, setRange));
  const after = await counts();
  report('Geometry uploads in those changes', String(after.geometryUploads - before.geometryUploads));

  const picks: number[] = [];
  const stencils: number[] = [];
  for (let round = 0; round < REPEATS; round++) {
    await page.mouse.click(300 + 90 * round, 400);
    await drawn(page);
    const clicked = await page.evaluate<number>('times.input');
    picks.push(await page.evaluate<number>(`times.drawings.find((time) => time > ${clicked}) - ${clicked}`));
    await page.locator('.cell [aria-busy=false]').waitFor();
    stencils.push(await latency(page));
  }
  report('Picking a cell: its values and its outline', median(picks));
  report('Its stencils: the first time, then after that', `${stencils[0].toFixed(0)} ms, ${median(stencils.slice(1))}`);
  report('Times that the cells were drawn again for those picks', String((await counts()).draws - after.draws));
}

async function playback(page: Page, url: string, counts: Counts): Promise<void> {
  await page.goto(url);
  for (let round = 0; round <= 2; round++) {
    if (round > 0) {
      await page.getByRole('button', { name: 'Play frames' }).click();
      await page.getByRole('button', { name: 'Stop playing' }).waitFor({ state: 'detached' });
    }
    await drawn(page);
    const { buffers, textures, vertexArrays } = await counts();
    const held = `${((await heldBytes(page)) / 1e6).toFixed(1)} MB, ${buffers + textures + vertexArrays} WebGL objects`;
    report(`Held after playing ${round * FRAMES} frames of about 21,000 cells`, held);
  }
}

async function live(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await drawn(page);
  await page.evaluate(() => {
    const tasks: number[] = [];
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    Object.assign(globalThis, { tasks });
  });
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await drawn(page, /t = 0\.(1|2)/);
  const longest = await page.evaluate<number>('Math.max(0, ...tasks)');
  report('Longest that the page was busy in a live run of radial-sod', longest > 0 ? `${longest} ms` : 'under 50 ms');
}

const wanted = (part: string): boolean => process.argv.length === 2 || process.argv.includes(part);
const sizes = Array.from({ length: FRAMES }, (_, k) => [200 + (k % 20), 100] as const);
if (wanted('live')) await withView('radial-sod', live);
if (wanted('large')) await withView(writeMadeRun(join(scratch, 'large'), [[1000, 500]]), large);
if (wanted('playback')) await withView(writeMadeRun(join(scratch, 'long'), sizes), playback);

await browser.close();
rmSync(scratch, { recursive: true });
