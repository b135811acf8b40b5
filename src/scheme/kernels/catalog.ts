import { MAX_CORNERS } from '../../mesh/inspect/cells.ts';
import { MAX_MEMBERS } from '../fit/operator.ts';
import { integrator } from '../integrators.ts';
import type { Model } from '../model.ts';
import type { KernelWriter } from './context.ts';
import { deriveFields } from './derived.ts';
import { addEntropyFluxes, closeEntropy, openEntropy } from './entropy.ts';
import { anyFaces, flatFaces, plainFaces } from './faces.ts';
import { measureFaces } from './measure.ts';
import { reconstruct } from './reconstruct.ts';
import { cellSpeeds, plainSpeeds, specialSpeeds } from './speeds.ts';
import { SUM_KERNELS } from './sums.ts';
import { fillTables, fillWords, linkFaces } from './tables.ts';
import { encodeCells, update } from './update.ts';

/** The kernels that a model needs, by name. */
export function schemeKernels(model: Model): Record<string, KernelWriter> {
  return {
    ...Object.fromEntries(model.rungs.map((_, rung) => [`reconstruct${rung}`, reconstruct(rung)])),
    fillWords,
    fillTables,
    linkFaces,
    measureFaces,
    plainFaces,
    anyFaces,
    ...(model.lastRung > 0 && { flatFaces }),
    update: update(!integrator(model.scheme.integrator).isSsp),
    plainSpeeds,
    specialSpeeds,
    cellSpeeds,
    deriveFields,
    ...SUM_KERNELS,
    ...(model.isEncoded && { encodeCells }),
    ...(model.measuresEntropy && { openEntropy, addEntropyFluxes, closeEntropy }),
  };
}

/** Room for the differences of a stencil, and then for a sector per corner and one more. */
export const scratchBytes = (model: Model): number =>
  64 * Math.ceil(((MAX_MEMBERS + (MAX_CORNERS + 1) * (model.terms[0] + 2)) * model.row) / 8);
