import type { LoadedCase } from '../case/loaded.ts';
import { blaming, InputError, type KeyPath } from '../errors.ts';
import type { PictureOptions } from '../output/picture/pictures.ts';
import { boundaryStems, fileStems, PIECES, RUN_FILES, seriesFile } from '../output/run-files.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import { type Scene, scenesOf } from './scenes.ts';
import type { RunSolver } from './run-solver.ts';

export const FRAME_FILE = 'solution-#.vtu';
export const CONTOUR_FILE = 'contour-#.csv';
/** In its place with several ranks. */
export const [FRAME_INDEX, FRAME_PIECES] = ['solution-#.pvtu', `solution-#${PIECES}`];

/** The pattern for what the pictures of a series show, in a run that writes no frames or draws slices of them. */
export const picturedFile = ({ suffix }: Scene): string => `pictured${suffix}-#.gz`;

/** The files that a case's output settings ask for. */
export class OutputPlan {
  readonly scenes: readonly Scene[];
  /** The patterns of all VTU files. */
  readonly frameFiles: readonly string[];
  /** What the pictures show. */
  readonly fields: readonly string[];
  /** Those whose pictures form a series, with one range. In 2D the colours of levels are fixed anyway. */
  readonly seriesFields: readonly string[];
  /** File names without their extension, in the order of `output.lines` and of `output.forces`. */
  readonly lines: readonly string[];
  readonly boundaries: readonly string[];
  /** Names and patterns of the files that describe the state at which the run stopped. */
  readonly closing: readonly string[];
  /** Those and all others, save the checkpoints. */
  readonly all: readonly string[];
  readonly loaded: LoadedCase;
  /** Of a level set in 2D. */
  readonly hasContour: boolean;
  /** All fields share one plot against x. */
  private readonly isProfile: boolean;

  constructor(loaded: LoadedCase) {
    const { problem, output } = loaded;
    const { primitives } = problem.equations;
    const adaptive = (problem.adapt.maxLevel ?? 0) > 0;
    this.hasContour = problem.equations instanceof HamiltonJacobi && problem.mesh.dimension === 2;
    const usual =
      problem.mesh.dimension === 1 || this.hasContour
        ? [...primitives.filter((name) => !problem.network || name !== 'v'), ...(adaptive ? ['level'] : [])]
        : [primitives[0], 'schlieren', 'level'];
    this.isProfile = problem.mesh.dimension === 1 && !problem.network;
    this.loaded = loaded;
    this.scenes = scenesOf(loaded);
    this.frameFiles = [FRAME_FILE, ...this.scenes.flatMap(({ file }) => file ?? [])];
    this.fields = output.formats.includes('png') ? [...new Set(output.fields ?? usual)] : [];
    const ranged = this.fields.filter((field) => field !== 'level' || this.isProfile);
    this.seriesFields = output.every === undefined ? [] : ranged;
    this.lines = fileStems(output.lines.map(({ name }) => name)).map((stem) => `line-${stem}`);
    this.boundaries = boundaryStems(output.forces);

    const sampled = [...this.lines, ...this.boundaries];
    const plots = sampled.flatMap((stem) => [`${stem}.csv`, `${stem}.png`]);
    const frames = [
      ...this.frameFiles,
      FRAME_INDEX,
      FRAME_PIECES,
      ...this.frameFiles.map(seriesFile),
      ...this.scenes.map(picturedFile),
    ];
    this.closing = [RUN_FILES.summary, RUN_FILES.final, RUN_FILES.historyPlot, ...plots];
    this.all = [
      ...new Set([...Object.values(RUN_FILES), ...this.closing, ...frames, ...this.picturesOf(this.fields)]),
      ...this.lines.map((stem) => `${stem}-#.csv`),
      ...(this.hasContour ? [CONTOUR_FILE] : []),
    ];
  }

  /** The pattern for a field's pictures. */
  picture({ suffix }: Scene, field: string | undefined, closeUp: boolean): string {
    if (field === undefined || this.isProfile) return 'solution-#.png';
    return `${fileStems(this.fields)[this.fields.indexOf(field)]}${suffix}${closeUp ? '.closeup' : ''}-#.png`;
  }

  /** The patterns for all pictures of these fields. */
  picturesOf(fields: readonly string[]): string[] {
    return this.scenes.flatMap((scene) =>
      fields.flatMap((field) => [this.picture(scene, field, false), this.picture(scene, field, true)]),
    );
  }

  /** What the pictures of a step show. A mesh that does not adapt is drawn once. */
  picturesAt(step: number): PictureOptions {
    const { title, name, problem, stop, output } = this.loaded;
    const { maxLevel = 0 } = problem.adapt;
    const meshIsKnown = maxLevel === 0 && step > 0 && !output.fields;
    return {
      title: title ?? name,
      fields: meshIsKnown ? this.fields.filter((field) => field !== 'level') : this.fields,
      maxLevel,
      steady: !!stop.steady,
      bodies: output.forces,
      nodes: problem.network?.nodes,
      levelSet: this.hasContour ? 'phi' : undefined,
      omitZero: !output.fields,
    };
  }

  /** Refuses, before any result is written, what only the solver can tell to be wrong. */
  check(solver: RunSolver): void {
    const { output, problem } = this.loaded;
    const faultAt = (path: KeyPath, error: Error): unknown => solver.placed(blaming(['output', ...path], error));
    for (const name of output.forces) {
      try {
        solver.forces(name);
      } catch (error) {
        throw error instanceof InputError ? faultAt(['forces'], error) : error;
      }
    }
    for (const { name, at } of output.probes) {
      if (solver.sample(...at)) continue;
      const place = at.slice(0, problem.mesh.dimension).join(', ');
      throw faultAt(
        ['probes', name],
        new InputError(`The probe "${name}", at (${place}), lies outside the mesh. Move it inside.`),
      );
    }
    if (!output.fields || this.fields.length === 0) return;
    const known = ['schlieren', ...solver.fieldNames()];
    const absent = this.fields.find((field) => !known.includes(field));
    if (absent)
      throw faultAt(['fields'], new InputError(`This run has no field "${absent}". It has: ${known.join(', ')}.`));
  }
}
