import type { FieldDeclaration } from '../runtime/fields.ts';
import type { KernelConfig } from './kernel-config.ts';

export type CellFields = {
  state: FieldDeclaration<'real'>;
  /** The cell's mean of the case's equilibrium. */
  background: FieldDeclaration<'real'>;
  /** How far MOOD lowered the cell in the last stage. */
  cascadeLevel: FieldDeclaration<'byte'>;
  entropyProduction: FieldDeclaration<'real'>;
  /** The state's mean over the recent past, for boundaries that read it. */
  recent: FieldDeclaration<'real'>;
  /** In an implicit steady run: the state from which the limiting makes its choices. */
  lagged: FieldDeclaration<'real'>;
  /** The primitive variables' means over time, and then their variances. */
  averages: FieldDeclaration<'real'>;
  /** See `floodMarks`. */
  floodMarks: FieldDeclaration<'real'>;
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
  return {
    state: { kind: 'real', length: variables, paddedLength: row, transfer: 'mean', isSaved: true },
    background: { kind: 'real', length: gravity?.equilibrium ? variables : 0, paddedLength: row, transfer: 'copy' },
    cascadeLevel: { kind: 'byte', transfer: 'reset', isSaved: true },
    entropyProduction: { kind: 'real', length: Number(measuresEntropy), transfer: 'copy', isSaved: true },
    recent: { ...kept(conditions.some(({ readsRecent }) => readsRecent) ? variables : 0), paddedLength: row },
    lagged: { ...kept(config.isImplicit ? variables : 0), paddedLength: row },
    averages: kept(config.keepsAverages ? 2 * equations.primitives.length : 0),
    floodMarks: kept(config.keepsFloodMarks ? 3 : 0),
  };
}
