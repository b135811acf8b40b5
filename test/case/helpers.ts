import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import '../../src/index.ts';
import { CaseError } from '../../src/case/case-error.ts';
import type { LoadedCase, Overrides } from '../../src/case/loaded.ts';
import { parseCase } from '../../src/case/parse.ts';
import type { Formula } from '../../src/compiler/formula.ts';

export const CASE = `equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [-1, 1], y: [0, 1], cells: [4, 2] }
define:
  r: sqrt(x^2 + y^2)
initial:
  rho: if(r < 0.5, 1, 0.125)
  u: -0.001
  v: 0
  p: if(r < 0.5, 1, 0.1)
boundaries: { left: wall, bottom: wall, default: outflow }
adapt: { maxLevel: 3 }
time: { end: 0.2 }
`;

export function parse(text: string, overrides?: Overrides): Promise<LoadedCase> {
  return parseCase(text, { name: 'case.yaml', overrides });
}

export async function faultOf(loading: Promise<unknown>): Promise<CaseError> {
  const error = await loading.then(() => new Error('The case was accepted.')).catch((thrown: unknown) => thrown);
  if (error instanceof CaseError) return error;
  throw error;
}

/** A folder with these files, removed when the test ends. */
export function folderWith(files: Iterable<readonly [string, string | Uint8Array]>): string {
  const folder = mkdtempSync(join(tmpdir(), 'shockmesh-case-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Members of parts, which are no formulas in x, y and t. */
const METHODS =
  /^(flux|fluxes|waveSpeeds|hllc|hlld|outside|pressure|toConserved|toPrimitive|admissible|density|soundSpeed|velocity|withVelocity|acousticFlux)$/;

/** What a case means, in a form that can be compared: each formula is replaced by a few of its values. */
export function meaningOf({ problem, stop, output }: LoadedCase): unknown {
  return JSON.parse(
    JSON.stringify({ problem, stop, output }, (key, value: unknown) => {
      if (typeof value === 'function' && METHODS.test(key)) return String(value);
      if (value instanceof Map) return [...value];
      if (ArrayBuffer.isView(value)) return (value as Float64Array).join();
      if (value && (value as { source?: unknown }).source && 'value' in (value as object))
        return (value as { source: unknown }).source;
      return typeof value === 'function' ? [0.1, 0.35, 0.9].map((s) => (value as Formula)(s, s / 2, s / 5)) : value;
    }),
  );
}
