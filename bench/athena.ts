// Runs Athena++, whose programs `athena-vortex` and `athena-dmr` lie in the folder $SHOCKMESH_ATHENA.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCRATCH } from './measure.ts';

export const ATHENA = process.env.SHOCKMESH_ATHENA;

/** A square of the mesh, with its density. */
export type Square = Record<'x' | 'y' | 'size' | 'rho', number>;
type Blocks = Record<string, Record<string, string | number>>;

export interface AthenaRun {
  seconds: number;
  printed: string;
  /** Of its first or its second output. */
  squares(output: number): Square[];
}

function run(program: string, blocks: Blocks): AthenaRun {
  const folder = mkdtempSync(join(SCRATCH, 'athena-'));
  const lines = Object.entries({ job: { problem_id: 'run' }, hydro: { gamma: 1.4 }, ...blocks }).flatMap(
    ([name, keys]) => [`<${name}>`, ...Object.entries(keys).map(([key, value]) => `${key} = ${value}`)],
  );
  writeFileSync(join(folder, 'input'), `${lines.join('\n')}\n`);
  const started = performance.now();
  const printed = execFileSync(join(ATHENA!, program), ['-i', 'input'], { cwd: folder, encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  const squaresIn = (file: string): Square[] => {
    const rows = readFileSync(join(folder, file), 'utf8')
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('#'))
      .map((line) => line.trim().split(/\s+/).map(Number));
    return rows.map(([, x, , y, rho]) => ({ x, y, rho, size: (rows[1][1] - rows[0][1]) ** 2 }));
  };
  const squares = (output: number): Square[] =>
    readdirSync(folder)
      .filter((file) => file.endsWith(`.0000${output}.tab`))
      .flatMap(squaresIn);
  return { seconds, printed, squares };
}

const densities = (end: number): Blocks => ({
  output1: { file_type: 'tab', variable: 'd', dt: end, data_format: '%.12e' },
});

function mesh(
  [x0, x1, y0, y1]: number[],
  [nx1, nx2]: number[],
  [ix1_bc, ox1_bc, ix2_bc, ox2_bc]: string[],
): Blocks[string] {
  return {
    nx1,
    nx2,
    nx3: 1,
    x1min: x0,
    x1max: x1,
    x2min: y0,
    x2max: y1,
    x3min: -0.5,
    x3max: 0.5,
    ix1_bc,
    ox1_bc,
    ix2_bc,
    ox2_bc,
  };
}

export function athenaVortex(cells: number, xorder: string, integrator: string): AthenaRun {
  return run('athena-vortex', {
    ...densities(10),
    time: { cfl_number: integrator === 'rk4' ? 0.65 : 0.45, tlim: 10, xorder, integrator, ncycle_out: 0 },
    mesh: mesh([-5, 5, -5, 5], [cells, cells], Array(4).fill('periodic')),
  });
}

/** Second order, from so many rows, refined so often in blocks of 30 x 30. With `steps` it stops early and writes nothing. */
export function athenaDoubleMach(rows: number, levels: number, steps?: number): AthenaRun {
  const refinement = levels > 0 && { refinement: 'adaptive', numlevel: levels + 1, derefine_count: 5 };
  return run('athena-dmr', {
    ...(steps === undefined && densities(0.2)),
    time: { cfl_number: 0.45, tlim: 0.2, nlim: steps ?? -1, xorder: 2, integrator: 'vl2', ncycle_out: 0 },
    mesh: { ...mesh([0, 4, 0, 1], [4 * rows, rows], ['user', 'outflow', 'user', 'user']), ...refinement },
    ...(levels > 0 && { meshblock: { nx1: 30, nx2: 30 } }),
  });
}
