// A cell type of your own: the isentropic vortex on hexagons that split into six triangles.
import { defineCase, meshFromArrays, registerCellType, type CellType, type MeshData } from 'shockmesh';

const SIX = [0, 1, 2, 3, 4, 5];

// Points 0 to 5 are the corners, 6 to 11 the middles of the sides, and 12 is the first interior point.
export const hexagon: CellType = {
  name: 'hexagon',
  corners: 6,
  split: {
    interior: [SIX.map(() => 1 / 6)],
    children: SIX.map((k) => ({ type: 'triangle', corners: [k, (k + 1) % 6, 12] })),
  },
};

registerCellType(hexagon);

/** n by n hexagons (n is even) that tile the plane with a period of 10, around the square [-5, 5]^2. */
export function honeycomb(n: number): MeshData {
  // Corners lie on a grid of half widths and thirds of a row. Grid points that no cell uses do no harm.
  const [width, height] = [2 * n, 3 * n];
  const across = [0, 1, 1, 0, -1, -1];
  const up = [-2, -1, 1, 2, 1, -1];
  const points: number[][] = [];
  for (let j = -2; j < height; j++) {
    for (let i = -1; i <= width; i++) points.push([(10 * i) / width - 5, (10 * j) / height - 5]);
  }

  const cells: number[][] = [];
  const boundaries: Record<string, number[][]> = {};
  for (let j = 0; j < height; j += 3) {
    for (let i = j % 2; i < width; i += 2) {
      const cell = SIX.map((k) => (j + up[k] + 2) * (width + 2) + i + across[k] + 1);
      cells.push(cell);
      // A side is named after the direction in which the hexagon beyond it has left the patch.
      for (const k of SIX) {
        const next = (k + 1) % 6;
        const [x, y] = [i + across[k] + across[next], j + up[k] + up[next]];
        const beyond = [y < 0 && 'bottom', y >= height && 'top', x < 0 && 'left', x >= width && 'right'];
        const name = beyond.filter(Boolean).join('-');
        if (name) (boundaries[name] ??= []).push([cell[k], cell[next]]);
      }
    }
  }
  return meshFromArrays({ points, cells, type: 'hexagon', boundaries });
}

export default defineCase({
  title: 'Vortex on hexagons',
  description: 'A cell type from a file of your own: hexagons that split into six triangles round a moving vortex.',
  equations: { type: 'euler', gamma: 1.4 },
  mesh: {
    data: honeycomb(32),
    periodic: [
      ['left', 'right'],
      ['bottom', 'top'],
      ['bottom-left', 'top-right'],
    ],
  },
  define: {
    dx: 'mod(x - t + 5, 10) - 5',
    dy: 'mod(y - t + 5, 10) - 5',
    swirl: '5 / (2*pi) * exp((1 - dx^2 - dy^2) / 2)',
    temperature: '1 - (gamma - 1) / (2*gamma) * swirl^2',
    density: 'temperature^(1 / (gamma - 1))',
  },
  exact: { rho: 'density', u: '1 - swirl * dy', v: '1 + swirl * dx', p: 'density * temperature' },
  adapt: { maxLevel: 1 },
  time: { end: 10 },
  output: { every: 2.5 },
});
