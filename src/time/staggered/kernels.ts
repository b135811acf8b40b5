import type { Value } from '../../compiler/ir.ts';
import { placeAt } from '../../physics/equations.ts';
import { recordsLike } from '../../runtime/jobs.ts';
import type { KernelColumn } from '../../runtime/kernel-records.ts';
import { int, type Member, real } from '../../runtime/records.ts';
import type { Context, Values } from '../../space/context.ts';
import { FACE_GRAIN, kernel, type Kernel, TIME } from '../../space/kernel.ts';
import { isAdmissible, isHyperbolic } from '../../space/point.ts';
import { Cweno } from '../../space/reconstruct/cweno.ts';
import { FOR_SLOPES, FOR_VALUES, parabolas, smoothness, staggeredMean } from './parabolas.ts';

type Reals = 'mean' | 'slope' | 'value' | 'fluxes' | 'meanFlux' | 'result' | 'x' | 'isFlat';
export type Site = Record<Reals, Member<'real'>>;

/**
 * A cell of the row, with ghosts at both ends. `value` is that at its centre, and the
 * stages write their `fluxes` to two places in turn. `result` lies between it and the next.
 */
export const siteOf = (variables: number): Site => ({
  mean: real(variables),
  slope: real(variables),
  value: real(variables),
  fluxes: real(2 * variables),
  meanFlux: real(variables),
  result: real(variables),
  x: real(),
  isFlat: real(),
});

/** The items of these kernels start so far into the row. */
export const REACH = 2;

const around = ({ k }: Context, column: KernelColumn, item: Value, entry: Value): Values =>
  [0, 1, 2, 3, 4].map((offset) => column.get(k.add(item, offset), entry));

/** Per variable, the weights of its three parabolas. Their scale is the variable's times a `speed`. */
function weightsOf(c: Context, candidates: readonly Values[][], linear: readonly number[], speed: Value): Values[] {
  const { k, config } = c;
  const { weights, power, epsilon, variables } = config.scheme;
  const perSpeed = config.scaling === 'auto' ? k.div(1, k.mul(speed, speed)) : 1;
  const own = candidates.map((three, entry) =>
    three.map((parabola) =>
      k.mul(k.run(smoothness, parabola), k.mul(perSpeed, c.number(c.data.work.scales.inverseSquares, entry))),
    ),
  );
  const shared = [0, 1, 2].map((n) => k.div(k.sum(own.map((three) => three[n])), own.length));
  const [cweno, small] = [k.traced(new Cweno(weights, power)), k.run(epsilon, c.scaledSize(0), 0, 0)];
  return own.map((three) => {
    const indicators = variables === 'conserved' ? three : shared;
    const tau = k.apply('abs', [k.sub(indicators[0], indicators[2])]);
    const alphas = indicators.map((indicator, n) => cweno.weight(linear[n], indicator, tau, small));
    return alphas.map((alpha) => k.div(alpha, k.sum(alphas)));
  });
}

const blended = ({ k }: Context, three: readonly Values[], weights: Values, term: number): Value =>
  k.dot(
    weights,
    three.map((parabola) => parabola[term]),
  );

export type StaggeredKernels = Record<'reconstructSites' | 'predictSites' | 'staggerSites', Kernel<Step>>;
type Step = typeof TIME &
  Record<'ratio' | 'weight', Member<'real'>> & { stage: Member<'int'>; sites: { members: Site } };

/** `ratio` is dt / dx, or in a stage that times its coefficient. */
export function staggeredKernels(site: Site): StaggeredKernels {
  const step = { ...TIME, ratio: real(), weight: real(), stage: int(), sites: recordsLike(site) };
  return {
    reconstructSites: kernel(step, FACE_GRAIN, (c, { sites }) =>
      c.k.forEachItem((item) => {
        const { k } = c;
        const own = k.add(item, REACH);
        const means = sites.mean.read(own);
        const candidates = means.map((_, entry) => k.run(parabolas, around(c, sites.mean, item, entry)));
        const weights = weightsOf(c, candidates, FOR_VALUES, 1);
        const [slopes, curvatures] = [0, 1].map((term) =>
          candidates.map((three, entry) => k.select(sites.isFlat.get(own), 0, blended(c, three, weights[entry], term))),
        );
        sites.slope.write(own, slopes);
        sites.value.write(
          own,
          means.map((mean, entry) => k.sub(mean, k.div(curvatures[entry], 24))),
        );
        sites.meanFlux.write(
          own,
          means.map(() => 0),
        );
      }),
    ),

    // u = u0 - ratio h f_x of the stage before. Where that is unfit, the cell's mean stands in.
    predictSites: kernel(step, FACE_GRAIN, (c, { sites, stage, ratio, weight }) =>
      c.k.forEachItem((item) => {
        const { k, config } = c;
        const own = k.add(item, REACH);
        const writes = k.mul(k.sub(stage, k.mul(k.half(stage), 2)), config.variables);
        const reads = k.sub(config.variables, writes);
        const values = sites.value.read(own);
        const candidates = values.map((_, entry) =>
          k.run(parabolas, around(c, sites.fluxes, item, k.add(reads, entry))),
        );
        const weights = weightsOf(c, candidates, FOR_SLOPES, c.number(c.data.work.scales.speed));
        const moves = k.apply('and', [stage, k.apply('not', [sites.isFlat.get(own)])]);
        const predicted = values.map((value, entry) =>
          k.select(moves, k.sub(value, k.mul(ratio, blended(c, candidates[entry], weights[entry], 0))), value),
        );
        const isFit = isHyperbolic(c, predicted);
        const state = predicted.map((value, entry) => k.select(isFit, value, sites.mean.get(own, entry)));
        c.equations.flux(state, [1, 0], placeAt([sites.x.get(own), 0], c.time)).forEach((flux, entry) => {
          sites.fluxes.set(own, flux, k.add(writes, entry));
          sites.meanFlux.set(own, k.add(sites.meanFlux.get(own, entry), k.mul(weight, flux)), entry);
        });
      }),
    ),

    // A result that is not admissible starts with NaN.
    staggerSites: kernel(step, FACE_GRAIN, (c, { sites, ratio }) =>
      c.k.forEachItem((item) => {
        const { k } = c;
        const pair = [REACH, REACH + 1].map((offset) => k.add(item, offset));
        const [first, ...others] = sites.mean.read(pair[0]).map((_, entry) => {
          const [means, slopes, fluxes] = [sites.mean, sites.slope, sites.meanFlux].map((column) =>
            pair.map((own) => column.get(own, entry)),
          );
          return k.run(staggeredMean, means, slopes, fluxes, ratio);
        });
        sites.result.write(pair[0], [k.select(isAdmissible(c, [first, ...others]), first, NaN), ...others]);
      }),
    ),
  };
}
