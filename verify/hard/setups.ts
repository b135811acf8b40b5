import { type MeshData, meshFromArrays } from 'shockmesh';

type Place = (i: number, j: number) => [number, number];

/** The quadrilaterals of a grid whose corner (i, j) lies at `place`, where `keeps` holds. */
export function gridMesh(
  columns: number,
  rows: number,
  place: Place,
  keeps: (i: number, j: number) => boolean = () => true,
): MeshData {
  const corner = (i: number, j: number): number => i + (columns + 1) * j;
  const points: number[][] = [];
  const cells: number[][] = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      points.push(place(i, j));
      if (i < columns && j < rows && keeps(i, j))
        cells.push([corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]);
    }
  }
  return meshFromArrays({ points, cells });
}

/** The state behind a shock that runs along x into gas at rest with rho = 1.4, p = 1 and gamma = 1.4. */
export function behindShock(mach: number): { rho: number; u: number; v: number; p: number } {
  const compression = (6 * mach ** 2) / (mach ** 2 + 5);
  return { rho: 1.4 * compression, u: mach * (1 - 1 / compression), v: 0, p: (7 * mach ** 2 - 1) / 6 };
}

/** That shock as initial data, standing at `x`. */
export function shockAt(x: number, mach: number): Record<'rho' | 'u' | 'v' | 'p', string | number> {
  const { rho, u, p } = behindShock(mach);
  return { rho: `if(x < ${x}, ${rho}, 1.4)`, u: `if(x < ${x}, ${u}, 0)`, v: 0, p: `if(x < ${x}, ${p}, 1)` };
}
