import { isSection, type Section } from '../case/document.ts';
import { namesIn } from '../case/formula/tokens.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { CODE } from '../case/resolve.ts';
import type { Problem } from '../solver/problem.ts';
import { bytesOf, sha256 } from './checkpoint-format.ts';

/** The keys of `equations` that say what a stored state means. */
const FIXED_KEYS = ['gamma', 'fluids', 'bed'];
const SAMPLES = 1000;

const folded = (name: string): string => name.normalize().toLowerCase();

/** In the order of the names, which a case is free to choose. */
function sorted(entries: Iterable<[string, unknown]>): [string, unknown][] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** What the names in some formulas stand for, and the names in those in turn. */
function definitionsUsed(formulas: unknown[], meanings: Section): [string, unknown][] {
  const used = new Map<string, unknown>();
  const pending = [...formulas];
  for (const text of pending) {
    if (typeof text !== 'string' || text === CODE) continue;
    for (const typed of new Set(namesIn(text))) {
      const alike = Object.keys(meanings).filter((name) => folded(name) === folded(typed));
      for (const name of alike.includes(typed) ? [typed] : alike) {
        if (used.has(name)) continue;
        used.set(name, meanings[name]);
        pending.push(meanings[name]);
      }
    }
  }
  return sorted(used);
}

/** Functions have no text that lasts, so their values in some cells stand in, rounded since libraries differ. */
function sampleFunctions({ mesh, initial, equations }: Problem): number[] {
  const { points, corners, cellStart, origin = [0, 0] } = mesh;
  const formulas = [...initial, ...(equations.auxiliary ?? []).map(({ value }) => value)];
  const functions = formulas.filter((formula) => !('expression' in formula));
  const cells = cellStart.length - 1;
  const values: number[] = [];
  for (let cell = 0; cell < cells; cell += Math.ceil(cells / SAMPLES)) {
    const own = corners.subarray(cellStart[cell], cellStart[cell + 1]);
    const [x, y] = [0, 1].map(
      (axis) => origin[axis] + own.reduce((sum, k) => sum + points[2 * k + axis], 0) / own.length,
    );
    values.push(...functions.map((formula) => Math.fround(formula(x, y, 0))));
  }
  return values;
}

/**
 * Stands for what cannot change once a run has begun: the root mesh, what the state means, and the initial data with
 * all that their formulas refer to. Checkpoints store it, so a change here is a change of their format.
 */
export function fingerprintOf({ problem, resolved }: LoadedCase): string {
  const { mesh, equations, periodic, axisymmetric = false } = problem;
  const [initial, system, define] = [resolved.initial ?? resolved.exact, resolved.equations, resolved.define].map(
    (section): Section => (isSection(section) ? section : {}),
  );
  const meanings = { gamma: system.gamma, g: system.g, ...define };
  const description = JSON.stringify([
    [equations.conserved, axisymmetric, ...FIXED_KEYS.map((key) => system[key])],
    sorted(Object.entries(initial)),
    definitionsUsed([...Object.values(initial), system.bed], meanings),
    sampleFunctions(problem),
    [periodic, mesh.origin ?? [0, 0]],
  ]);
  return sha256([description, ...[mesh.points, mesh.cellStart, mesh.corners].map(bytesOf)]).toString('hex');
}
