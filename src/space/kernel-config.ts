import type { QuadratureFamily } from '../mesh/geometry/quadrature.ts';
import { axesOf, type Dimension } from '../mesh/mesh-data.ts';
import type { BoundaryCondition } from '../physics/boundaries/conditions.ts';
import { type Equations, isSingleGas, type Source, stateWidth } from '../physics/equations.ts';
import { CONVECTIVE } from '../physics/fluxes/convective.ts';
import { type NumericalFlux, numericalFlux } from '../physics/fluxes/fluxes.ts';
import type { Gravity } from '../physics/gravity.ts';
import { Sources } from '../physics/sources/source.ts';
import { Sponge } from '../physics/sources/sponge.ts';
import { flowOf, type Tracers, tracersOf } from '../physics/systems/tracers.ts';
import { sourceStructure } from './source-structure.ts';
import { termCount } from './stencils/basis.ts';
import type { FitPlan, LevelFit } from './stencils/operator.ts';
import type { ResolvedScheme, CascadeScheme } from './options.ts';

export interface ConfigInput {
  dimension: Dimension;
  /** In 3D: the counts of corners that faces have, and whether some quadrilateral is no parallelogram. */
  faceShapes: readonly number[];
  isTwisted: boolean;
  /** Some cell is, so every face has its Gauss points listed. */
  isCurved: boolean;
  equations: Equations;
  scheme: ResolvedScheme;
  scaling: 'auto' | 'none';
  conditions: readonly BoundaryCondition[];
  gravity?: Gravity;
  sources?: readonly Source[];
  axisymmetric?: boolean;
  /** The mesh has periodic joins, and one of them is a rotation. */
  isPeriodic: boolean;
  isRotating: boolean;
  isSteady: boolean;
  /** A steady run by Newton's method. */
  isImplicit?: boolean;
  /** The residual has the flow's terms alone, without sound. */
  isAllMach?: boolean;
  /** Cells take substeps by classes; and a step is redone just round the cells that split. */
  isLocal?: boolean;
  redoesLocally?: boolean;
  /** The most common count of corners among the roots. Loops over such cells get unrolled code. */
  usualCorners: number;
  usualFaces: number;
  measuresEntropy: boolean;
  /** The rates per cell that an integrator keeps for its later stages. */
  keptRates: number;
  /** Cells keep their means over time, and the marks of a flood. */
  keepsAverages?: boolean;
  keepsFloodMarks?: boolean;
}

/** All that is fixed when the kernels are written. */
export interface KernelConfig extends Omit<ConfigInput, 'sources'> {
  /** The equations without their tracers, and those. A tracer is bounded unless a source of the case acts on it or on the mass. */
  flow: Equations;
  tracers?: Tracers;
  boundedTracers: readonly boolean[];
  flux: NumericalFlux;
  /** The point sources, and the entries of a state for which they depend on it. */
  sources?: Sources;
  stiffEntries: readonly number[];
  sourcesReadPlace: boolean;
  /** The components of a vector. */
  axes: number;
  /** The entries of a state, and the doubles of a row. */
  variables: number;
  row: number;
  /** The schemes that have a polynomial, from the top down. A first-order scheme has just its constant. */
  cascade: readonly CascadeScheme[];
  /** The top one is discontinuous Galerkin. */
  isGalerkin: boolean;
  /** The degree that the rules on faces integrate. */
  faceDegree: number;
  /** The monomials of each. */
  terms: readonly number[];
  /** The cascade level of first order, and of the last resort, first order with the Rusanov flux. */
  constantLevel: number;
  lastLevel: number;
  /** How many variables, from the first, have their neighbours' range recorded. */
  boundedVariables: number;
  /** The usual counts of cells that touch a cell and that touch one of its corners, where the mesh suggests any. */
  usualNear?: number;
  usualFan?: number;
  /** What is reconstructed is not the state itself. */
  isEncoded: boolean;
  hasSources: boolean;
  /** About an axis, pressure is a source of radial momentum. */
  hasHoopStress: boolean;
  /** See `hoopCorrection`. It would stretch a spherical shock that moves. */
  correctsHoopStress: boolean;
  /** The two cells of a face may see different fluxes. */
  hasSidedFluxes: boolean;
  /** The rows that are kept of a face's flux. */
  fluxRows: 1 | 2;
}

export const MAX_VARIABLES = 32;

/** The lanes of the widest vector. */
export const BATCH = 8;
/** How far kernels look past the face at hand. */
export const LOOKAHEAD = 2 * BATCH;

/** The doubles in a row, which holds one state. The padding is 0. */
export const rowLength = (variables: number): number => (variables === 1 ? 1 : 4 * Math.ceil(variables / 4));

/** Rain and a sponge only mix other values in, which the bounds follow. */
function boundedTracers(tracers: Tracers, sources: readonly Source[] = []): boolean[] {
  const others = sources.filter((source) => !(source instanceof Sponge));
  const acts = sourceStructure(new Sources(tracers, others, [])).map((entry) => Number(entry.acts));
  return tracers.tracerPart(acts).map((own) => own + tracers.mass(acts) === 0);
}

export function kernelConfig(input: ConfigInput): KernelConfig {
  const { equations, scheme, dimension, gravity } = input;
  const { limiter } = scheme;
  const top: CascadeScheme = {
    reconstruction: scheme.order === 1 ? 'linear' : scheme.reconstruction,
    order: scheme.order,
  };
  const cascade = [top, ...(limiter === 'none' ? [] : limiter.cascade.filter(({ order }) => order > 1))];
  const isGalerkin = top.reconstruction === 'dg';
  const constantLevel = top.order === 1 ? 0 : cascade.length;
  const [flow, tracers, sources] = [flowOf(equations), tracersOf(equations), new Sources(equations, input.sources)];
  const structure = sourceStructure(sources);
  const stiffEntries = structure.flatMap(({ readsState }, entry) => (readsState ? [entry] : []));
  const needsLastResort =
    scheme.flux !== 'rusanov' ||
    scheme.lowMach !== 'none' ||
    gravity?.equilibrium ||
    input.axisymmetric ||
    flow.alfvenFlux ||
    stiffEntries.length > 0;
  const hasHoopStress = Boolean(input.axisymmetric && equations.vectors?.length);
  const correctsHoopStress = hasHoopStress && Boolean(input.isSteady);
  const hasSidedFluxes = Boolean(flow.sidedFluxes) || correctsHoopStress;
  const variables = stateWidth(equations);
  return {
    ...input,
    flow,
    tracers,
    boundedTracers: tracers ? boundedTracers(tracers, input.sources) : [],
    flux: input.isAllMach ? CONVECTIVE : numericalFlux(scheme.flux),
    sources: sources.terms.length > 0 ? sources : undefined,
    stiffEntries,
    sourcesReadPlace: structure.some(({ readsPlace }) => readsPlace),
    axes: axesOf(dimension),
    variables,
    row: rowLength(variables),
    cascade,
    isGalerkin,
    faceDegree: (scheme.order - 1) * (isGalerkin ? 2 : 1),
    terms: cascade.map(({ order }) => termCount(dimension, order - 1)),
    constantLevel,
    lastLevel: limiter === 'none' ? 0 : constantLevel + (needsLastResort && !input.isAllMach ? 1 : 0),
    boundedVariables:
      limiter !== 'none' && (limiter.detector === 'relaxed' || typeof limiter.detector === 'object') ? variables : 1,
    ...(dimension === 2 && input.usualCorners === 4 && { usualNear: 8, usualFan: 3 }),
    ...(dimension === 3 && { usualNear: 18 }),
    ...(input.usualCorners === 8 && { usualFan: 6 }),
    ...(input.usualCorners === 3 && { usualFan: 5 }),
    isEncoded: Boolean(equations.toReconstructed || gravity?.equilibrium),
    hasSources: Boolean(equations.source || gravity || sources.terms.length > 0 || hasHoopStress),
    hasHoopStress,
    correctsHoopStress,
    hasSidedFluxes,
    fluxRows: hasSidedFluxes || input.isRotating ? 2 : 1,
  };
}

const SECTORS: Record<CascadeScheme['reconstruction'], LevelFit['sectors']> = {
  cweno: 'planes',
  cwenoz: 'planes',
  weno3: 'planes',
  // For cells without modes.
  dg: 'planes',
  weno: 'directional',
  linear: 'none',
  muscl: 'none',
};

export const levelFit = ({ reconstruction, order }: CascadeScheme): LevelFit => ({
  degree: order - 1,
  sectors: SECTORS[reconstruction],
});

/** From order 3 a one-sided fit may reflect sound more strongly than it came, unless it knows of the wall. */
export const fitsWalls = ({ conditions }: KernelConfig, { order }: CascadeScheme): boolean =>
  order >= 3 && conditions.some(({ isImpermeable }) => isImpermeable);

/** At first order an open boundary is stable with its own cell's mean. */
export const readsInterior = ({ conditions, scheme }: KernelConfig): boolean =>
  scheme.order > 1 && conditions.some((condition) => condition.readsInterior);

/** An unlimited fit, and weights for each conserved variable, are left as the papers have them. */
export const dampsAtContacts = (
  { flow, isEncoded, scheme }: KernelConfig,
  { reconstruction }: CascadeScheme,
): boolean => isSingleGas(flow) && !isEncoded && scheme.variables !== 'conserved' && reconstruction !== 'linear';

export const hasStandingShocks = ({ isSteady, flow, scheme }: KernelConfig): boolean =>
  isSteady && scheme.flux === 'hllc-hll' && isSingleGas(flow) && Boolean(flow.soundSpeed);

/** Whether the flux may leave a jump of the tangential velocity undamped. */
export const keepsShear = ({ flow, scheme }: KernelConfig): boolean =>
  scheme.flux !== 'hll' &&
  scheme.flux !== 'rusanov' &&
  Boolean((flow.contactFlux ?? flow.alfvenFlux) && flow.velocity && flow.vectors?.length);

export function fitPlanOf(config: KernelConfig, families: readonly QuadratureFamily[]): FitPlan {
  const { dimension, cascade, scheme } = config;
  return {
    dimension,
    weighting: scheme.weighting,
    cascade: cascade.map((level) => ({ ...levelFit(level), fitsWalls: fitsWalls(config, level) })),
    fanSize: config.usualFan,
    needsMeans: !cascade.every((level) => hasKnownMeans(config, level)) || config.isGalerkin,
    needsOutline: cascade.some(({ reconstruction }) => reconstruction === 'muscl'),
    ruleDegree: config.hasSources || config.measuresEntropy || config.isGalerkin ? Math.max(2, config.faceDegree) : 0,
    needsInverseMass: config.isGalerkin,
    axisymmetric: config.axisymmetric ?? false,
    isSteady: config.isSteady,
    isViscous: Boolean(config.equations.diffusiveFlux),
    families,
  };
}

/** In its local frame a straight cell has the moments of a unit cube up to the second, so a parabola needs no means of its own. */
export const hasKnownMeans = (
  { axisymmetric, isCurved }: KernelConfig,
  { order, reconstruction }: CascadeScheme,
): boolean => order === 3 && !axisymmetric && !isCurved && reconstruction !== 'weno3';
