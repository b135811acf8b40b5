import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import { chromium, firefox, type Browser, type Page } from 'playwright-core';
import { build } from 'vite';

/** The browser to drive. `npm run test:browsers` asks for each in turn. */
export const BROWSER = process.env.SHOCKMESH_BROWSER === 'firefox' ? 'firefox' : 'chromium';
const NAMES = { chromium: ['chromium', 'chromium-browser', 'google-chrome'], firefox: ['firefox-esr', 'firefox'] };
const folders = (process.env.PATH ?? '').split(delimiter);
const onPath = folders.flatMap((folder) => NAMES[BROWSER].map((name) => join(folder, name)));

/** The variable that may name its program. */
export const PROGRAM_VARIABLE = `SHOCKMESH_${BROWSER.toUpperCase()}`;
export const PROGRAM = process.env[PROGRAM_VARIABLE] ?? onPath.find((path) => existsSync(path));

/** WebGL in software, so that every machine draws the same pixels. */
export function launch(extraFlags: string[] = [], downloadsPath?: string): Promise<Browser> {
  if (BROWSER === 'firefox') return launchFirefox(downloadsPath);
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', ...extraFlags];
  return chromium.launch({ executablePath: PROGRAM, args, downloadsPath });
}

/** This channel drives a stock Firefox, by WebDriver BiDi. From 1.65 on, Playwright sends a command that ESR 153 lacks. */
function launchFirefox(downloadsPath?: string): Promise<Browser> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error('Firefox has no WebGL without a display. Run "xvfb-run -a npm run test:browsers".');
  }
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath: PROGRAM,
    downloadsPath,
    firefoxUserPrefs: { 'webgl.force-enabled': true, 'layout.css.prefers-color-scheme.content-override': 1 },
    env: { ...process.env, LIBGL_ALWAYS_SOFTWARE: '1' },
  });
}

export async function buildViewer(outDir: string): Promise<string> {
  await build({ root: fileURLToPath(new URL('../../viewer', import.meta.url)), logLevel: 'error', build: { outDir } });
  return outDir;
}

/** Waits until the chosen frame is loaded and drawn, and gives the picture's description. */
export async function drawn(page: Page, description: string | RegExp = ''): Promise<string> {
  const picture = page.locator('.workspace[aria-busy=false] .picture[aria-busy=false]');
  try {
    return (await picture.getByRole('img', { name: description }).getAttribute('aria-label'))!;
  } catch (error) {
    const shown = await page.evaluate(() => document.body.innerText.slice(0, 500));
    throw new Error(`No picture "${description}" was drawn. The page shows: ${shown}`, { cause: error });
  }
}

export interface Pixels {
  width: number;
  height: number;
  /** Red, green and blue. */
  at(x: number, y: number): number[];
}

export function pixelsOf(png: Uint8Array): Pixels {
  const { width, height, channels, data } = decode(png);
  const at = (x: number, y: number): number[] => {
    const start = channels * (Math.floor(y) * width + Math.floor(x));
    return [data[start], data[start + 1], data[start + 2]];
  };
  return { width, height, at };
}

/** What the page has asked of WebGL so far. */
export interface GraphicsCounts {
  /** Vertex buffers and textures of places that were filled. */
  geometryUploads: number;
  draws: number;
  /** Made and not yet deleted. */
  buffers: number;
  textures: number;
  vertexArrays: number;
}

/** Call it before the page loads. */
export async function countGraphics(page: Page): Promise<() => Promise<GraphicsCounts>> {
  await page.addInitScript(() => {
    const counts = { geometryUploads: 0, draws: 0, buffers: 0, textures: 0, vertexArrays: 0 };
    const calls = WebGL2RenderingContext.prototype as unknown as Record<string, (...args: unknown[]) => unknown>;
    const tally = (name: string, key: keyof typeof counts, change: (args: unknown[]) => number): void => {
      const original = calls[name];
      calls[name] = function (...args) {
        counts[key] += change(args);
        return original.apply(this, args);
      };
    };
    for (const [kind, key] of [
      ['Buffer', 'buffers'],
      ['Texture', 'textures'],
      ['VertexArray', 'vertexArrays'],
    ] as const) {
      tally(`create${kind}`, key, () => 1);
      tally(`delete${kind}`, key, () => -1);
    }
    for (const name of ['bufferData', 'bufferSubData']) tally(name, 'geometryUploads', () => 1);
    tally('texSubImage2D', 'geometryUploads', (args) => Number(args.at(-1) instanceof Int32Array));
    tally('drawArrays', 'draws', () => 1);
    Object.assign(globalThis, { graphicsCounts: counts });
  });
  return () => page.evaluate('graphicsCounts');
}

/** The bytes of objects and of arrays that the page holds on to. Only Chromium tells. */
export async function heldBytes(page: Page): Promise<number> {
  const tools = await page.context().newCDPSession(page);
  for (let round = 0; round < 2; round++) await tools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await tools.send('Runtime.getHeapUsage');
  await tools.detach();
  return usedSize + backingStorageSize;
}
