import type { FieldDeclaration } from '../runtime/fields.ts';
import type { KernelConfig } from './kernel-config.ts';

/**
 * The entries of a cell's `pace`: the substeps of its class, and the fewest of any class whose stages it takes too; its
 * cascade level in its last stage, and its level in the forest then.
 */
export const PACE = { substeps: 0, fewest: 1, cascadeLevel: 2, level: 3 };
/** The substeps of a cell that keeps its result while the step is redone. */
export const KEPT = 0.5;

export type CellFields = {
  state: FieldDeclaration<'real'>;
  /** The cell's mean of the case's equilibrium. */
  background: FieldDeclaration<'real'>;
  /** For DG: see `dg/modes.ts`. */
  modes: FieldDeclaration<'real'>;
  /** How far MOOD lowered the cell in the last stage. */
  cascadeLevel: FieldDeclaration<'byte'>;
  entropyProduction: FieldDeclaration<'real'>;
  /** The share of the upwind dissipation that the cell does without. */
  spared: FieldDeclaration<'real'>;
  /** The state's mean over the recent past, for boundaries that read it. */
  recent: FieldDeclaration<'real'>;
  /** In an implicit steady run: the state from which the limiting makes its choices. */
  lagged: FieldDeclaration<'real'>;
  /** The primitive variables' means over time, and then their variances. */
  averages: FieldDeclaration<'real'>;
  /** See `floodMarks`. */
  floodMarks: FieldDeclaration<'real'>;
  /** With local steps: see `PACE`; what sources have brought in the step; to redo it, the states at its middle and its end. */
  pace: FieldDeclaration<'real'>;
  gains: FieldDeclaration<'real'>;
  stepMiddle: FieldDeclaration<'real'>;
  stepEnd: FieldDeclaration<'real'>;
};

/** What a cell carries from step to step. A field that is declared here is adapted, saved and restored as it says. */
export function cellFields(config: KernelConfig): CellFields {
  const { variables, row, gravity, measuresEntropy, conditions, equations } = config;
  const kept = (length: number): FieldDeclaration<'real'> => ({
    kind: 'real',
    length,
    transfer: 'mean',
    isSaved: true,
  });
  const copied = (isUsed?: boolean): FieldDeclaration<'real'> => ({
    kind: 'real',
    length: isUsed ? row : 0,
    transfer: 'copy',
  });
  return {
    state: { kind: 'real', length: variables, paddedLength: row, transfer: 'mean', isSaved: true },
    background: { kind: 'real', length: gravity?.equilibrium ? variables : 0, paddedLength: row, transfer: 'copy' },
    modes: { ...kept(config.isGalerkin ? config.terms[0] * row : 0), transfer: 'copy', isRenewable: true },
    cascadeLevel: { kind: 'byte', transfer: 'reset', isSaved: true },
    entropyProduction: { kind: 'real', length: Number(measuresEntropy), transfer: 'copy', isSaved: true },
    spared: kept(Number(config.scheme.dissipation === 'adaptive')),
    recent: { ...kept(conditions.some(({ readsRecent }) => readsRecent) ? variables : 0), paddedLength: row },
    lagged: { ...kept(config.isImplicit ? variables : 0), paddedLength: row },
    averages: kept(config.keepsAverages ? 2 * equations.primitives.length : 0),
    floodMarks: kept(config.keepsFloodMarks ? 3 : 0),
    pace: { kind: 'real', length: config.isLocal ? 4 : 0, transfer: 'copy' },
    gains: copied(config.isLocal && config.hasSources),
    stepMiddle: copied(config.redoesLocally),
    stepEnd: copied(config.redoesLocally),
  };
}
