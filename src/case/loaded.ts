import type { Room } from '../solver/limits.ts';
import type { OnStep } from '../solver/on-step.ts';
import type { Problem, SteadyMethod } from '../solver/problem.ts';

export const OUTPUT_FORMATS = ['vtu', 'png', 'csv'] as const;

/** It has a z in 3D. */
export type Point = readonly [x: number, y: number, z?: number];

/** When a run stops. */
export interface StopSettings {
  /** Infinity in a steady run, and where `maxSteps` alone is given. */
  end: number;
  /** Infinity where there is no limit. */
  maxSteps: number;
  /** A steady run has converged once its residual is below the tolerance. */
  steady?: { tolerance: number; method?: SteadyMethod; checkStability?: boolean };
}

/** The free stream and the sizes that coefficients refer to. Vectors have a component per axis of the mesh. */
export interface Reference {
  rho: number;
  velocity: readonly number[];
  p: number;
  length: number;
  area: number;
  center: readonly number[];
  /** Lift acts along the part of this that is at right angles to the stream. */
  up: readonly number[];
  isAxisymmetric: boolean;
}

/** In 1D the y of every point is 0. */
export interface OutputSettings {
  /** Simulated time between frames; steps in a steady run. Absent: the first and the last frame alone. */
  every?: number;
  formats: readonly (typeof OUTPUT_FORMATS)[number][];
  /** As `every`. Absent: by wall time. */
  checkpointEvery?: number;
  /** The pictures to draw: `schlieren`, or fields of a frame. Absent: the usual ones. */
  fields?: readonly string[];
  probes: readonly { name: string; at: Point }[];
  lines: readonly { name: string; from: Point; to: Point; points: number }[];
  /** In 3D. */
  slices: readonly { name: string; point: readonly number[]; normal: readonly number[] }[];
  /** Names of boundaries, spelt as the mesh has them. */
  forces: readonly string[];
  reference?: Reference;
}

/** How a case was loaded, as plain data: from a file or an example, or from a run folder; and how often it was refined. */
export interface CaseOrigin {
  source?: string;
  folder?: string;
  overrides?: Overrides;
  steadyMethod?: SteadyMethod;
  room?: Room;
  level?: number;
}

/** A case that has been checked, with its files read and its formulas parsed. */
export interface LoadedCase {
  /** The file's name without folder and extension, the example's name, or `case`. */
  name: string;
  title?: string;
  description?: string;
  /** With every default filled in. */
  problem: Problem;
  stop: StopSettings;
  output: OutputSettings;
  onStep?: OnStep;
  /** The case as plain data, with overrides and defaults filled in. Its paths are keys of `files`. */
  resolved: Record<string, unknown>;
  /** The files that the case refers to, by their path inside a run folder. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Why `resolved` and `files` are not enough to load the case again, if they are not. */
  notStorable?: string;
  /** What is allowed but probably not meant, a line each. */
  warnings: readonly string[];
  origin?: CaseOrigin;
}

/** Changes to a case: `['scheme.order=5']` with YAML values, or `{ 'scheme.order': 5 }`. `null` removes a key. */
export type Overrides = readonly string[] | Readonly<Record<string, unknown>>;

/** Gives the content of a file that a case names. The path is as written there, with forward slashes. */
export type ReadFile = (path: string) => Uint8Array | Promise<Uint8Array>;

/** The names of cases that are code. */
export const MODULE_FILE = /\.[cm]?[tj]s$/i;
