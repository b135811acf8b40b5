import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import { chromium, type Browser, type Page } from 'playwright-core';
import { build } from 'vite';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

/** The browser that `SHOCKMESH_CHROMIUM` names, or else the first on the PATH. */
export const CHROMIUM = process.env.SHOCKMESH_CHROMIUM ?? onPath.find((path) => existsSync(path));

/** WebGL in software, so that every machine draws the same pixels. */
export function launch(extraFlags: string[] = []): Promise<Browser> {
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', ...extraFlags];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

export async function buildViewer(outDir: string): Promise<string> {
  await build({ root: fileURLToPath(new URL('../../viewer', import.meta.url)), logLevel: 'error', build: { outDir } });
  return outDir;
}

/** Waits until the chosen frame is loaded and drawn, and gives the picture's description. */
export async function drawn(page: Page, description: string | RegExp = ''): Promise<string> {
  const picture = page.locator('.workspace[aria-busy=false] .picture[aria-busy=false]');
  return (await picture.getByRole('img', { name: description }).getAttribute('aria-label'))!;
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
    return [...data.subarray(start, start + 3)];
  };
  return { width, height, at };
}
