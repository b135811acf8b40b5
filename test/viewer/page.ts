import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { parseCsv } from '../../src/output/csv.ts';
import { serve } from '../../src/serve/server.ts';
import { findSubject } from '../../src/serve/subject.ts';
import type { Box, Point } from '../../viewer/geometry/box-tree.ts';
import { Camera } from '../../viewer/render/camera.ts';
import { buildViewer, CHROMIUM, drawn, launch, pixelsOf, type Pixels } from './browser.ts';

export interface Rig {
  /** The built viewer. */
  pages: string;
  /** A tab that fails its test on any error in its console, and is closed after it. */
  tab(): Promise<Page>;
  /** Serves `what` as `shockmesh view` would, and opens it. */
  view(what?: string, hash?: string, page?: Page): Promise<Page>;
}

/** A suite that drives Chromium. Without one, it is skipped and says so. */
export function describeInBrowser(title: string, body: (rig: Rig) => void): void {
  if (!CHROMIUM) {
    process.stderr.write(
      `SKIPPED: ${title}. There is no chromium on the PATH; install it, or set SHOCKMESH_CHROMIUM.\n`,
    );
    describe.skip(title, () => body({} as Rig));
    return;
  }
  const pages = mkdtempSync(join(tmpdir(), 'shockmesh-pages-'));
  let browser: Browser;

  const tab = async (): Promise<Page> => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: 'light' });
    const errors: string[] = [];
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(String(error)));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    return page;
  };

  const view = async (what?: string, hash = '', given?: Page): Promise<Page> => {
    const server = await serve(await findSubject(what), { port: 0, pages });
    const page = given ?? (await tab());
    onTestFinished(() => page.close().then(server.close));
    await page.goto(server.url + hash);
    return page;
  };

  describe(title, () => {
    beforeAll(async () => {
      [browser] = await Promise.all([launch(), buildViewer(pages)]);
    });
    afterAll(async () => {
      await browser?.close();
      rmSync(pages, { recursive: true });
    });
    body({ pages, tab, view });
  });
}

export interface Picture {
  /** Where a point of the domain is on the page. */
  place(point: Point): Point;
  colorAt(point: Point): number[];
  pixels: Pixels;
}

/** A screenshot of a flat view that is fitted to `bounds`. */
export async function look(page: Page, bounds: Box): Promise<Picture> {
  await drawn(page);
  const { x: left, y: top, width, height } = (await page.locator('canvas.cells').boundingBox())!;
  const area = { left, top, width, height };
  const camera = new Camera(area, Camera.fit(area, bounds));
  const pixels = pixelsOf(await page.screenshot());
  return { pixels, place: (point) => camera.project(point), colorAt: (point) => pixels.at(...camera.project(point)) };
}

/** The largest difference in red, green or blue. */
export function colorGap(one: readonly number[], other: readonly number[]): number {
  return Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]), Math.abs(one[2] - other[2]));
}

export function countPixels({ width, height }: Pixels, holds: (x: number, y: number) => boolean): number {
  let count = 0;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) count += Number(holds(x, y));
  return count;
}

/** How many pixels of a screenshot are near a colour. */
export function countColor(pixels: Pixels, color: readonly number[]): number {
  return countPixels(pixels, (x, y) => colorGap(pixels.at(x, y), color) < 24);
}

/** The numbers in a panel, with all their digits, by name. */
export async function numbersIn(page: Page, panel: string): Promise<Record<string, number>> {
  const values = page.getByRole('region', { name: panel, exact: true }).locator('dd[title]');
  await values.first().waitFor();
  return values.evaluateAll((all) =>
    Object.fromEntries(all.map((value) => [value.previousSibling!.textContent, Number((value as HTMLElement).title)])),
  );
}

export async function saved(page: Page, button: string): Promise<Buffer> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await download.path());
}

export async function savedTable(page: Page, button: string): Promise<Record<string, Float64Array>> {
  return Object.fromEntries(parseCsv(String(await saved(page, button))));
}

export async function drop(page: Page, files: Record<string, Uint8Array | string>): Promise<void> {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
