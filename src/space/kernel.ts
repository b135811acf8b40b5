import type { Builder } from '../compiler/builder.ts';
import type * as IR from '../compiler/ir.ts';
import { MAX_CORNERS } from '../mesh/shapes/shape.ts';
import { ARRAY, type Arguments, type Job, type KernelArguments, type Parameters } from '../runtime/jobs.ts';
import { real } from '../runtime/records.ts';
import { Context, type KernelData } from './context.ts';
import { BATCH, type KernelConfig } from './kernel-config.ts';
import { MAX_MEMBERS } from './stencils/operator.ts';

/** A job that is compiled. */
export interface Kernel<P extends Parameters = Parameters> extends Job<P> {
  write(c: Context, args: KernelArguments<P>): void;
}

/** By the names that profilers show. */
export type Kernels = Record<string, Kernel<never> | Kernel>;

/** Items per chunk. */
export const [CELL_GRAIN, FACE_GRAIN, LIGHT_GRAIN] = [128, 256, 1024];

/** Parameters of these names become the context's `input` and `time`. Without the first, `input` is the state. */
export const STATES = { states: ARRAY } as const;
export const TIME = { time: real() } as const;
export const INPUT = { ...STATES, ...TIME } as const;
export type Input = Arguments<typeof INPUT>;

export function kernel<P extends Parameters>(parameters: P, grain: number, write: Kernel<P>['write']): Kernel<P> {
  return { parameters, grain, write };
}

/** For a kernel whose work depends on where its chunks begin. */
export const byChunks = <K extends Job>(job: K): K => ({ ...job, keepsChunks: true });

export function writeKernel(name: string, { parameters, write }: Kernel, k: Builder, data: KernelData): IR.Kernel {
  const args = data.shared.jobs.argumentsIn(k, parameters);
  write(new Context(k, data, args), args);
  return k.finish(name);
}

/** The most rows that the fits of a usual cell take: its mean, its central one, three ranges, and a plane per corner. */
export const keptRows = ({ terms, usualCorners, dimension }: KernelConfig): number =>
  terms[0] + 6 + usualCorners * dimension;

/** Room for the differences of a stencil, and then for a sector per corner and one more, or for the fits of a batch. */
export function scratchBytes(config: KernelConfig): number {
  const kept = Math.max((MAX_CORNERS + 1) * (config.terms[0] + 2), BATCH * keptRows(config));
  return 64 * Math.ceil(((MAX_MEMBERS + kept) * config.row) / 8);
}
