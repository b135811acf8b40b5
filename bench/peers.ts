// Error against time, beside Athena++ where it is at hand.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { linePlot } from '../src/output/picture/line-plot.ts';
import { encodePng } from '../src/output/picture/png.node.ts';
import { ATHENA, athenaDoubleMach, athenaVortex, type Square } from './athena.ts';
import { finalCells, NO_FILES, ROOT, runOnce, type Setting, show } from './measure.ts';

/** Per line of a plot, the seconds and the error of each run. */
type Lines = Record<string, [seconds: number, error: number][]>;

function report(name: string, title: string, label: string, lines: Lines): void {
  const series = Object.entries(lines).map(([line, runs]) => {
    show(line, runs.map(([seconds, error]) => `${error.toExponential(1)} in ${seconds.toFixed(1)} s`).join(', '));
    return {
      label: line,
      x: runs.map(([seconds]) => seconds),
      y: runs.map(([, error]) => error),
      style: 'marked' as const,
    };
  });
  const file = join(ROOT, 'runs/bench', `${name}.png`);
  mkdirSync(join(file, '..'), { recursive: true });
  writeFileSync(
    file,
    encodePng(
      linePlot({ title, subtitle: 'One core' }, { label: 'seconds of the whole process', kind: 'log' }, [
        { label, kind: 'log', series },
      ]),
    ),
  );
  show('plot', file);
}

/** With its kernels compiled. */
function warm(setting: Setting): ReturnType<typeof runOnce> {
  runOnce({ ...setting, set: [...setting.set!, 'time.maxSteps=0', NO_FILES] });
  return runOnce(setting);
}

function vortex(): void {
  const own = (example: string, sides: number[]): Lines[string] =>
    sides.map((cells) => {
      const { seconds, summary } = warm({ example, set: [`mesh.box.cells=${cells}`, NO_FILES] });
      return [seconds, summary.errors!.rho.l2];
    });
  // After one period the exact solution is the initial one.
  const peer = (xorder: string, integrator: string, sides: number[]): Lines[string] =>
    sides.map((cells) => {
      const { seconds, squares } = athenaVortex(cells, xorder, integrator);
      const [start, end] = [0, 1].map(squares);
      return [seconds, Math.sqrt(end.reduce((sum, { rho }, k) => sum + (rho - start[k].rho) ** 2, 0) / end.length)];
    });
  report('vortex', 'Isentropic vortex to t = 10', 'root mean square error of the density', {
    'shockmesh, order 6': own('vortex-quick', [32, 50, 80, 112]),
    'shockmesh, default': own('vortex', [64, 128, 192]),
    ...(ATHENA && {
      'Athena++, WENO-Z': peer('wenoz', 'rk3', [32, 64, 128, 192]),
      'Athena++, order 4': peer('4', 'rk4', [32, 64, 96]),
    }),
  });
}

const FINEST_ROWS = 480;

/** The densities on the reference's finest grid. */
function onGrid(squares: readonly Square[]): Float64Array {
  const grid = new Float64Array(4 * FINEST_ROWS ** 2).fill(NaN);
  for (const { x, y, size, rho } of squares) {
    const side = Math.round(Math.sqrt(size) * FINEST_ROWS);
    const [column, row] = [x, y].map((centre) => Math.round(centre * FINEST_ROWS - side / 2));
    for (let k = 0; k < side * side; k++)
      grid[(row + Math.floor(k / side)) * 4 * FINEST_ROWS + column + (k % side)] = rho;
  }
  return grid;
}

function doubleMach(): void {
  const withLevels = (levels: number): Setting => ({
    example: 'double-mach',
    set: [`adapt.maxLevel=${levels}`, 'output={formats: [csv]}'],
  });
  runOnce({ ...withLevels(4), threads: availableParallelism() });
  const reference = onGrid(finalCells() as Square[]);
  const errorOf = (squares: readonly Square[]): number =>
    onGrid(squares).reduce((sum, rho, k) => sum + Math.abs(rho - reference[k]), 0) /
    reference.reduce((sum, rho) => sum + rho);
  const peer = (levels: number): Lines[string][0] => {
    const { seconds, squares } = athenaDoubleMach(60, levels);
    return [seconds, errorOf(squares(1))];
  };
  report(
    'double-mach',
    'Double Mach reflection, finest cells of 1/60, 1/120 and 1/240',
    'relative L1 error of the density',
    {
      shockmesh: [1, 2, 3].map((levels) => [warm(withLevels(levels)).seconds, errorOf(finalCells() as Square[])]),
      ...(ATHENA && { 'Athena++': [0, 1, 2].map(peer) }),
    },
  );
}

function secondOrder(): void {
  const steps = 100;
  const scheme = 'scheme={reconstruction: muscl, order: 2, integrator: ssp-rk2}';
  const set = ['mesh.box.cells=[960, 240]', 'adapt.maxLevel=0', scheme, `time.maxSteps=${steps}`, NO_FILES];
  const own = steps / warm({ example: 'double-mach', set }).summary.seconds.solve;
  show('double Mach on 960 x 240 squares, steps per second', own.toFixed(1));
  if (!ATHENA) return;
  const peer = steps / Number(/cpu time used\s*=\s*(\S+)/.exec(athenaDoubleMach(240, 0, steps).printed)![1]);
  show("over Athena++'s", `${(own / peer).toFixed(2)} (${peer.toFixed(1)})`);
}

export const PEER_SECTIONS = { 'second-order': secondOrder, 'vortex-errors': vortex, 'double-mach-errors': doubleMach };
