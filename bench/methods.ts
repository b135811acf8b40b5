// What the methods beside the usual finite volumes gain over them.
import { NO_FILES, runOnce, type Setting, show, stepSeconds } from './measure.ts';

function warmRun(setting: Setting): ReturnType<typeof runOnce> {
  runOnce({ ...setting, set: [...setting.set!, 'time.maxSteps=1'] });
  return runOnce(setting);
}

const TARGETS = [1e-3, 1e-4, 1e-5];
const SIDES = [6, 8, 12, 16, 24, 32, 48, 64, 96, 128];

/** Seconds of steps to each target, between the meshes that bracket it. It gives up after a run of four seconds. */
function timesToErrors(shape: string, reconstruction: string, order: number): string[] {
  const runs: { error: number; seconds: number }[] = [];
  for (const side of SIDES) {
    const set = [`mesh.box.cells=${side}`, `mesh.box.shape=${shape}`, `scheme={reconstruction: ${reconstruction}}`];
    const setting = { example: 'dg-vortex', set: [...set, `scheme.order=${order}`, 'output={formats: []}'] };
    const { summary } = runs.length ? runOnce(setting) : warmRun(setting);
    runs.push({ error: summary.errors!.rho.l2, seconds: stepSeconds(summary) });
    if (summary.errors!.rho.l2 < TARGETS.at(-1)! || stepSeconds(summary) > 4) break;
  }
  return TARGETS.map((target) => {
    const k = runs.findIndex(({ error }) => error < target);
    if (k < 1) return k < 0 ? '-' : `< ${runs[0].seconds.toPrecision(2)}`;
    const [coarse, fine] = runs.slice(k - 1);
    const share = Math.log(coarse.error / target) / Math.log(coarse.error / fine.error);
    return (coarse.seconds * (fine.seconds / coarse.seconds) ** share).toPrecision(2);
  });
}

function galerkin(): void {
  show('seconds to a density error of', TARGETS.map((target) => target.toExponential()).join(', '));
  const schemes = [
    ['dg', 3],
    ['cweno', 3],
    ['dg', 4],
    ['cweno', 5],
  ] as const;
  for (const shape of ['quad', 'triangle']) {
    for (const [name, order] of schemes)
      show(`${shape}, ${name} of order ${order}`, timesToErrors(shape, name, order).join(', '));
  }
}

function allMach(): void {
  const [implicit, explicit] = ['all-mach', 'global'].map((stepping) =>
    warmRun({ example: 'gresho', set: [NO_FILES, `time.stepping=${stepping}`] }),
  );
  const steps = (stepSeconds(explicit.summary) / stepSeconds(implicit.summary)).toFixed(0);
  show(
    `gresho, ${explicit.summary.steps} explicit steps over ${implicit.summary.steps}`,
    `${steps}; whole processes ${(explicit.seconds / implicit.seconds).toFixed(0)}`,
  );
}

export const METHOD_SECTIONS = { dg: galerkin, 'all-mach': allMach };
