// Newton's method finds a steady state whether or not a flow would stay in it. So the linearised equations du/dt = J u
// are searched for a mode that grows, by Arnoldi's method on T = (1 - J / s)^-1, a backward Euler step of 1 / s. Its
// eigenvalues are 1 / (1 - lambda / s), and those of decaying modes lie in the disc over [0, 1] (Meerbergen et al. 1994).
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Vector } from '../linear/vectors.ts';
import type { Newton } from './newton.ts';

/** It takes so many steps, and up to the second figure while a mode seems to grow but is not yet sure to. */
const [STEPS, MOST_STEPS] = [30, 60];
/** Of each step's linear solve: by how much its residual is to fall, and in how many cycles. */
const [TOLERANCE, CYCLES] = [2e-3, 3];
/** A Ritz value counts if it lies this far outside the disc, and this many times its own residual. */
const [LEAST_EXCESS, CERTAINTY] = [3e-3, 2];

/** It goes as exp((rate + i frequency) t). */
export interface Mode {
  rate: number;
  frequency: number;
  isSure: boolean;
}

/** Of the Ritz values of a Hessenberg matrix, which is given by its columns with the entry below each. */
export function fastestGrowth(columns: readonly (readonly number[])[], s: number): Mode | undefined {
  const last = columns.length - 1;
  const square = new Matrix(columns.map((_, i) => columns.map((column) => column[i] ?? 0)));
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(square);
  const modes = realEigenvalues.flatMap((re, k): Mode[] => {
    const im = imaginaryEigenvalues[k];
    if (im < 0) return [];
    // A complex vector takes two columns.
    const parts = (im > 0 ? [k, k + 1] : [k]).map((column) => eigenvectorMatrix.getColumn(column));
    const residual =
      (columns[last][last + 1] * Math.hypot(...parts.map((part) => part[last]))) / Math.hypot(...parts.flat());
    const excess = Math.hypot(re - 0.5, im) - 0.5;
    const squared = re * re + im * im;
    const mode = { rate: s * (1 - re / squared), frequency: (s * im) / squared, isSure: excess > CERTAINTY * residual };
    return excess > LEAST_EXCESS ? [mode] : [];
  });
  return modes.sort((a, b) => Number(b.isSure) - Number(a.isSure) || b.rate - a.rate)[0];
}

export class StabilityCheck {
  private readonly newton: Newton;
  private readonly basis: Vector[];
  private readonly rightSide: Vector;

  constructor(newton: Newton) {
    this.newton = newton;
    [this.rightSide, ...this.basis] = Array.from({ length: MOST_STEPS + 2 }, () => newton.vectors.create());
  }

  /** About the state that was last measured. It sees best the modes that change at about the rate `s`. */
  growingMode(s: number, variables: number, rank = 0): Mode | undefined {
    const { newton, basis, rightSide } = this;
    const { vectors, residual, totals } = newton;
    const inertia = { shift: 0, rate: s };
    const solve = newton.linearised(inertia, 'left');
    vectors.reserve(rightSide, basis[0]);
    fillWithNoise(basis[0], vectors.size, variables, rank);
    totals.keep(basis[0]);
    const columns: number[][] = [];
    for (let j = 0, length = vectors.norm(basis[0]); j < MOST_STEPS && length > TOLERANCE; j++) {
      if (j >= STEPS && j % 10 === 0 && fastestGrowth(columns, s)?.isSure !== false) break;
      vectors.combine(basis[j], [basis[j]], [1 / length]);
      residual.resist(inertia, basis[j], rightSide);
      // Without accurate steps the Ritz values would be those of another matrix.
      if (solve(rightSide, basis[j + 1], TOLERANCE, CYCLES).residual > 10 * TOLERANCE) break;
      columns.push(vectors.orthogonalise(basis[j + 1], basis.slice(0, j + 1)));
      length = columns[j][j + 1];
    }
    const mode = columns.length > 0 ? fastestGrowth(columns, s) : undefined;
    return mode?.isSure ? mode : undefined;
  }
}

/** The same noise in every run, by a linear congruential generator. */
function fillWithNoise(vector: Vector, cells: number, variables: number, rank: number): void {
  vector.values.fill(0);
  for (let cell = 0, seed = 1 + rank; cell < cells; cell++)
    for (let entry = 0; entry < variables; entry++)
      vector.put(cell, entry, (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31);
}
