// All that is fixed when the kernels of a problem are written.
import { deepestLevel, mainIndicator } from '../adapt/options.ts';
import { InputError } from '../errors.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import { minus, norm } from '../mesh/geometry/vectors.ts';
import { hasOwnTypes } from '../mesh/shapes/registry.ts';
import { shapeOf } from '../mesh/shapes/shape.ts';
import type { BoundaryCondition } from '../physics/boundaries/conditions.ts';
import { stateWidth } from '../physics/equations.ts';
import { type KernelConfig, kernelConfig, MAX_VARIABLES } from '../space/kernel-config.ts';
import { integrator, keptRates } from '../time/tableaux.ts';
import type { ResolvedProblem } from './defaults.ts';
import type { Scales } from './scales.ts';

/** What the kernels are told of the cells' shapes. */
function shapesOf(
  problem: ResolvedProblem,
  forest: Forest,
): Pick<KernelConfig, 'usualCorners' | 'usualFaces' | 'faceShapes' | 'isTwisted'> {
  const { cellStart, corners } = problem.mesh;
  if (forest.dimension < 3) {
    // Polygons split into quadrilaterals.
    const usual = Math.min(
      Math.round(corners.length / (cellStart.length - 1)),
      deepestLevel(problem.adapt) > 0 ? 4 : 6,
    );
    return { usualCorners: usual, usualFaces: usual, faceShapes: [], isTwisted: false };
  }
  // A user's split rule may make faces of any kind.
  let isTwisted = hasOwnTypes(problem.mesh);
  const [counts, faceShapes] = [Array<number>(9).fill(0), new Set<number>(isTwisted ? [3, 4] : [])];
  for (let root = 0; root < forest.rootCount; root++) {
    counts[forest.nodes.corners.get(root)]++;
    forest.shapeOf(root).faces.forEach(({ length }, k) => {
      faceShapes.add(length);
      if (length === 3 || isTwisted) return;
      const [a, b, c, d] = forest.pointsOfSide(forest.sideOf(root, k));
      isTwisted = norm(minus(minus(c, d), minus(b, a))) > 8 * Number.EPSILON * forest.numbers.extent[0];
    });
  }
  const usual = shapeOf(3, counts.indexOf(Math.max(...counts)));
  return { usualCorners: usual.corners, usualFaces: usual.faces.length, faceShapes: [...faceShapes].sort(), isTwisted };
}

export function checkWidth({ equations }: ResolvedProblem): void {
  if (stateWidth(equations) > MAX_VARIABLES)
    throw new InputError(`equations: a system may have ${MAX_VARIABLES} variables at most. Split it.`);
}

export function configOf(
  problem: ResolvedProblem,
  forest: Forest,
  conditions: BoundaryCondition[],
  scales: Scales,
): KernelConfig {
  const isAllMach = problem.time.stepping === 'all-mach';
  return kernelConfig({
    ...problem,
    dimension: problem.mesh.dimension,
    equations: problem.equations.scaled?.(scales.variables) ?? problem.equations,
    conditions,
    ...shapesOf(problem, forest),
    isCurved: forest.isCurved,
    isPeriodic: forest.isPeriodic,
    isRotating: forest.isRotating,
    isSteady: problem.time.steady ?? false,
    isImplicit: problem.time.method === 'implicit',
    isAllMach,
    isLocal: problem.time.stepping === 'local',
    redoesLocally:
      problem.time.stepping === 'local' && problem.adapt.mode === 'redo' && deepestLevel(problem.adapt) > 0,
    measuresEntropy: mainIndicator(problem.adapt)?.readsEntropyProduction ?? false,
    keepsAverages: problem.averages !== undefined,
    keepsFloodMarks: problem.floodMaps !== undefined,
    // Two terms in each of two stages.
    keptRates: isAllMach ? 4 : keptRates(integrator(problem.scheme.integrator)),
  });
}
