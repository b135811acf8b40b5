import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { preview } from 'vite';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { createSimulation, type Frame, type Summary } from '../../src/index.ts';
import { colorAt } from '../../src/output/color-maps.ts';
import type { Box, Point } from '../../viewer/geometry/box-tree.ts';
import { scratch, tableOf, textOf } from '../run/helpers.ts';
import { drawn, pixelsOf, type Pixels } from './browser.ts';
import {
  colorGap,
  countColor,
  countPixels,
  describeInBrowser,
  drop,
  look,
  numbersIn,
  saved,
  savedTable,
} from './page.ts';

/** A wave of density that the flow carries along x, at constant pressure. */
const CASE = `equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [0, 2], y: [0, 1], cells: [12, 6], shape: hybrid }
initial: &wave
  rho: 1 + exp(-20 * ((x - 0.7 - t)^2 + (y - 0.4 - t/2)^2))
  u: 1
  v: 0.5
  p: 1
exact: *wave
boundaries: { default: exact }
adapt: { maxLevel: 1 }
time: { end: 0.2 }
output: { every: 0.1, formats: [vtu, csv] }
`;
const BOUNDS: Box = [0, 0, 2, 1];
const PICKED_PINK = [0xff, 0x3b, 0x6b];
const SERIES_BLUE = [0x3d, 0x9b, 0xff];
const SERIES_ORANGE = [0xff, 0x8a, 0x33];

const path = scratch();
const casePath = path('wave.yaml', CASE);
const folder = path('wave');
const frames: Frame[] = [];

const centroid = ({ centroids }: Frame, cell: number): Point => [centroids[2 * cell], centroids[2 * cell + 1]];
const densest = ({ fields: { rho } }: Frame): number => rho.indexOf(Math.max(...rho));
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function expectFieldDrawn(page: Page, frame: Frame, name: string): Promise<void> {
  const values = frame.fields[name];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const picture = await look(page, BOUNDS);
  const gaps = values.map((value, cell) =>
    colorGap(picture.colorAt(centroid(frame, cell)), colorAt('viridis', (value - low) / (high - low))),
  );
  expect(Math.max(...gaps)).toBeLessThan(4);
}

async function expectCommandLineResult(page: Page): Promise<void> {
  await page.getByText('finished', { exact: true }).waitFor();
  await drawn(page, 't = 0.2');
  const summary: Summary = JSON.parse(textOf(folder, 'summary.json'));
  expect((await numbersIn(page, 'Result')).Steps).toBe(summary.steps);
  const cells = await savedTable(page, 'Save the cells as CSV');
  for (const [name, values] of Object.entries(tableOf(folder, 'final.csv'))) {
    expect(cells[name]).toHaveLength(values.length);
    // Node and the browser may round exp differently.
    expect(Math.max(...values.map((value, cell) => Math.abs(value - cells[name][cell]))), name).toBeLessThan(1e-12);
  }
}

describeInBrowser("the viewer's tests on runs", ({ pages, tab, view }) => {
  beforeAll(async () => {
    const command = ['node_modules/jiti/lib/jiti-cli.mjs', 'src/cli/main.ts', 'run', casePath];
    execFileSync(process.execPath, [...command, '--out', folder, '--backend', 'wasm', '--quiet']);
    const simulation = await createSimulation(casePath, { backend: 'wasm', threads: 1 });
    for (const time of [0, 0.1, 0.2]) {
      simulation.advance(time);
      frames.push(simulation.frame());
    }
    await simulation.close();
  });

  it("opens a run, changes field and frame, and gives the solver's values for a picked cell", async () => {
    const page = await view(folder);
    await drawn(page, /^Density, .*t = 0\.2 /);
    await expectFieldDrawn(page, frames[2], 'rho');
    expect(countColor(pixelsOf(await page.locator('.plot canvas').screenshot()), SERIES_ORANGE)).toBeGreaterThan(200);

    const frame = frames[1];
    await page.getByRole('combobox', { name: 'Field' }).selectOption('Mach number');
    await page.getByRole('slider', { name: 'Frame' }).fill('1');
    await drawn(page, new RegExp(`^Mach number, .*t = 0\\.1 .* ${frame.sizes.length} cells`));
    await expectFieldDrawn(page, frame, 'mach');

    const cell = densest(frame);
    const before = await look(page, BOUNDS);
    await page.mouse.click(...before.place(centroid(frame, cell)));
    await page.getByRole('heading', { name: `Cell ${cell}` }).waitFor();
    const { rho, u, v, p, mach, level, degree } = frame.fields;
    const values = {
      Density: rho[cell],
      'Velocity u': u[cell],
      'Velocity v': v[cell],
      Pressure: p[cell],
      'Mach number': mach[cell],
      'Refinement level': level[cell],
      'MOOD degree': degree[cell],
    };
    expect(await numbersIn(page, 'Cell')).toEqual(values);

    await page.getByLabel('Stencil').selectOption('1');
    const { pixels } = await look(page, BOUNDS);
    expect(countColor(pixels, PICKED_PINK)).toBeGreaterThan(40);
    const neighbours = (await page.locator('.neighbours button').allTextContents()).map(Number);
    expect(neighbours.length).toBeGreaterThanOrEqual(3);
    await page.getByLabel('Stencil').selectOption('central');
    const central = await look(page, BOUNDS);
    for (const point of neighbours.map((other) => centroid(frame, other))) {
      expect(colorGap(central.colorAt(point), before.colorAt(point))).toBeGreaterThan(20);
    }

    await page.waitForURL(/field=mach.*frame=1&cell=.*stencil=central/);
    await page.reload();
    await drawn(page, /^Mach number, .*t = 0\.1 /);
    expect(await numbersIn(page, 'Cell')).toEqual(values);
  });

  it('plots along a line drawn with the mouse, beside the exact solution, and saves it', async () => {
    const page = await view(folder);
    const { place } = await look(page, BOUNDS);
    await press(page, 'Plot along a line');
    await page.mouse.move(...place([0.2, 0.15]));
    await page.mouse.down();
    await page.mouse.move(...place([1.6, 0.85]), { steps: 3 });
    await page.mouse.up();
    expect(await page.locator('.u-label').allTextContents()).toEqual(['distance', 'Exact', 'Density']);

    const { distance, x, y, rho, exact_rho: exact } = await savedTable(page, 'Save the chart as CSV');
    expect(distance.at(-1)).toBeGreaterThan(1.4);
    x.forEach((_, k) => expect(y[k]).toBeCloseTo(0.05 + x[k] / 2, 1));
    const peak = rho.indexOf(Math.max(...rho));
    expect(Math.abs(x[peak] - 0.9)).toBeLessThan(0.1);
    expect(rho[peak] / exact[peak]).toBeCloseTo(1, 1);
    expect(rho.every((value) => frames[2].fields.rho.includes(value))).toBe(true);

    expect(countColor(pixelsOf(await saved(page, 'Save the chart as PNG')), SERIES_BLUE)).toBeGreaterThan(200);
    const picture = pixelsOf(await saved(page, 'Save the picture as PNG'));
    expect(colorGap(picture.at(0.45 * picture.width, 0.2 * picture.height), colorAt('viridis', 0))).toBeLessThan(24);
  });

  it('works by keyboard: frames, contours, arrows, the height view and picking; and mirrors', async () => {
    const page = await view(folder, '#chart=none');
    const changedSince = (before: Pixels) => async (): Promise<number> => {
      const { pixels } = await look(page, BOUNDS);
      return countPixels(pixels, (x, y) => x < 950 && colorGap(pixels.at(x, y), before.at(x, y)) > 8);
    };
    await page.getByLabel('Boundaries').and(page.locator(':enabled')).waitFor();
    const changed = changedSince((await look(page, BOUNDS)).pixels);
    for (const key of ['c', 'v', 'e', 'b', 'h']) {
      await page.keyboard.press(key);
      expect(await changed(), key).toBeGreaterThan(2000);
      await page.keyboard.press(key);
    }
    expect(await changed()).toBe(0);
    for (const key of [',', ']', ']', 'Enter']) await page.keyboard.press(key);
    await drawn(page, /^Velocity v, .*t = 0\.1 /);
    expect((await numbersIn(page, 'Cell'))['Velocity v']).toBeCloseTo(0.5, 2);

    await page.keyboard.press('Escape');
    await page.getByLabel('Mirror in y').selectOption('bottom');
    const mirrored = await look(page, [0, -1, 2, 1]);
    expect(colorGap(mirrored.colorAt([1.7, 0.6]), colorAt('blue-red', 1))).toBeLessThan(8);
    expect(colorGap(mirrored.colorAt([1.7, -0.6]), colorAt('blue-red', 0))).toBeLessThan(8);
  });

  it("shows a case's fault at its line, steps and runs it on threads, and gets the command line's result", async () => {
    const page = await view(casePath);
    await drawn(page, 't = 0 ');
    const editor = page.getByRole('textbox', { name: 'Case text' });
    await editor.fill(CASE.replace('maxLevel', 'maxLevle'));
    await page.getByText(/Line 11.*Did you mean "maxLevel"/).waitFor();
    expect(await page.locator('.cm-lintRange-error').first().textContent()).toContain('maxLevle');
    await editor.fill(CASE.replace('default: exact', 'default: { type: state, rho: 1, u: 0, v: 0, p: -1 }'));
    await page.getByText(/Line 10.*boundaries.default.*not admissible/).waitFor();
    await press(page, 'Undo all edits');

    await press(page, 'Step');
    await page.getByText('paused', { exact: true }).waitFor();
    await drawn(page, `t = ${Number(tableOf(folder, 'history.csv').time[1].toPrecision(5))} `);
    await press(page, 'Run');
    await expectCommandLineResult(page);
    const cores = await page.evaluate(() => navigator.hardwareConcurrency);
    expect((await numbersIn(page, 'Result')).Threads).toBeGreaterThanOrEqual(Math.min(2, cores));
    await expectFieldDrawn(page, frames[2], 'rho');
  });

  it('does the same on a static site, in one worker, and can pause there', async () => {
    const options = { preview: { host: '127.0.0.1', port: 0 }, build: { outDir: pages } };
    const site = await preview({ configFile: false, base: '/some/folder/', logLevel: 'error', ...options });
    const page = await tab();
    onTestFinished(() => page.close().then(site.close));
    await page.goto(site.resolvedUrls!.local[0]);
    await page.getByRole('link', { name: /Forward-facing step/ }).click();
    await press(page, 'Run');
    await page.getByText('running on 1 thread').waitFor();
    // While frames keep coming the picture is seldom idle, so `drawn` has to wait for the pause.
    const later = /t = (?!0 )/;
    await page.locator('.picture').getByRole('img', { name: later }).waitFor();
    await press(page, 'Pause');
    await page.getByText('paused', { exact: true }).waitFor();
    await drawn(page, later);

    await drop(page, { 'wave.yaml': readFileSync(casePath) });
    await page.getByRole('heading', { name: 'wave.yaml' }).waitFor();
    await press(page, 'Run');
    await expectCommandLineResult(page);

    cpSync(folder, join(pages, 'results'), { recursive: true });
    await page.goto(`${site.resolvedUrls!.local[0]}?open=results/solution.pvd#frame=1`);
    await drawn(page, 't = 0.1 ');
  });
});
