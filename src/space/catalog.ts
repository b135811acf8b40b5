import { ARRAY } from '../runtime/jobs.ts';
import { arrayAt } from '../runtime/kernel-records.ts';
import { int } from '../runtime/records.ts';
import { listBatches } from './connectivity/batches.ts';
import { fillCells, linkSides } from './connectivity/fill.ts';
import { renewStencils } from './connectivity/renew.ts';
import { GALERKIN_KERNELS } from './dg/galerkin.ts';
import { adjustDissipation } from './dissipation/adjust.ts';
import { bendFaces } from './faces/curved.ts';
import { anyFluxes, firstOrderFluxes, plainFluxes } from './faces/fluxes.ts';
import { listGaussPoints, measureFaces } from './faces/measure.ts';
import { cellSpeeds, ownSteps, plainSpeeds, specialSpeeds } from './faces/speeds.ts';
import type { KernelConfig } from './kernel-config.ts';
import { kernel, type Kernels } from './kernel.ts';
import { repairCells, repairFluxes, repairPolynomials } from './mood/repair.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';
import { SUMS } from './sums.ts';
import { encodeCells, gatherRates, update } from './update.ts';

/** JavaScript fills shared memory many times more slowly. */
export const fillInts = kernel({ array: ARRAY, value: int() }, 1 << 14, ({ k }, { array, value }) =>
  k.loop(k.begin, k.end, 1, (entry) => arrayAt(k, int(), array).set(entry, value)),
);

export const raiseListed = kernel({}, 1 << 12, ({ k, fields }) =>
  k.forEachItem((cell) => fields.cascadeLevel.set(cell, 0)),
);

const ALWAYS = {
  fillInts,
  fillCells,
  linkSides,
  measureFaces,
  plainFluxes,
  anyFluxes,
  gatherRates,
  update,
  plainSpeeds,
  specialSpeeds,
  cellSpeeds,
};

/** The kernels of the space scheme that a case needs. */
export function spaceKernels(config: KernelConfig): Kernels {
  const fitted = [...config.cascade.keys()].slice(Number(config.isGalerkin));
  return {
    ...Object.fromEntries(fitted.map((level) => [`reconstruct${level}`, reconstructAt[level]])),
    ...(config.isGalerkin && GALERKIN_KERNELS),
    ...ALWAYS,
    ...SUMS,
    ...((config.lastLevel > 0 || config.isImplicit) && { firstOrderFluxes }),
    ...(config.scheme.dissipation === 'adaptive' && { adjustDissipation }),
    ...(config.isSteady && { ownSteps }),
    ...(config.isLocal && { raiseListed }),
    ...(config.isCurved && { listGaussPoints }),
    ...(config.isEncoded && { encodeCells }),
  };
}

export const SPACE_TASKS = [renewStencils, listBatches, bendFaces, repairPolynomials, repairFluxes, repairCells];
