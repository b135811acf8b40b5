// The scheme of Semplice and Loubère (2018) on uniform squares, as its sections 3 and 4 have it, for the radial Sod
// problem. It shares no code with the solver. The waves do not reach the far sides, so all four are mirrors.

type State = number[];
type Field = (i: number, j: number) => State;

const GAMMA = 1.4;
const AROUND = [-1, 0, 1].flatMap((a) => [-1, 0, 1].map((b) => [a, b]));
const GAUSS = [-0.5 / Math.sqrt(3), 0.5 / Math.sqrt(3)];

const pressureOf = ([rho, mx, my, energy]: State): number => (GAMMA - 1) * (energy - (mx * mx + my * my) / (2 * rho));

function rusanov(sides: State[], axis: number): State {
  const speeds = sides.map((state) => state[1 + axis] / state[0]);
  const pressures = sides.map(pressureOf);
  const fastest = Math.max(...sides.map(([rho], s) => Math.abs(speeds[s]) + Math.sqrt((GAMMA * pressures[s]) / rho)));
  const flux = (s: number, k: number): number =>
    speeds[s] * sides[s][k] + (k === 1 + axis ? pressures[s] : k === 3 ? pressures[s] * speeds[s] : 0);
  return sides[0].map((left, k) => (flux(0, k) + flux(1, k) - fastest * (sides[1][k] - left)) / 2);
}

/** Per variable, the least-squares coefficients of x, y, x^2, y^2 and xy over the eight neighbours, in cell widths. */
function parabolaOf(u: Field, i: number, j: number): number[][] {
  const around = AROUND.map(([a, b]) => u(i + a, j + b));
  return u(i, j).map((mean, k) => {
    const moment = (term: (a: number, b: number) => number): number =>
      AROUND.reduce((sum, [a, b], m) => sum + term(a, b) * (around[m][k] - mean), 0);
    const [xx, yy] = [moment((a) => a * a), moment((_, b) => b * b)];
    return [
      moment((a) => a) / 6,
      moment((_, b) => b) / 6,
      0.3 * xx - 0.2 * yy,
      0.3 * yy - 0.2 * xx,
      moment((a, b) => a * b) / 4,
    ];
  });
}

/** A forward Euler step with the MOOD loop. Gives the new states and how many cells fell to first order. */
function eulerStep(states: State[], n: number, dt: number): { next: State[]; lowered: number } {
  const mirrored = (i: number): number => (i < 0 ? -1 - i : i >= n ? 2 * n - 1 - i : i);
  const cellAt = (i: number, j: number): number => mirrored(i) + n * mirrored(j);
  const u: Field = (i, j) => {
    const [rho, mx, my, energy] = states[cellAt(i, j)];
    return [rho, mirrored(i) === i ? mx : -mx, mirrored(j) === j ? my : -my, energy];
  };
  const parabolas = Array.from({ length: (n + 2) ** 2 }, (_, k) =>
    parabolaOf(u, (k % (n + 2)) - 1, Math.floor(k / (n + 2)) - 1),
  );
  const parabolaAt = (i: number, j: number): number[][] => parabolas[i + 1 + (n + 2) * (j + 1)];
  const low = new Set<number>();

  const valueAt = (i: number, j: number, x: number, y: number): State =>
    parabolaAt(i, j).map(
      ([cx, cy, cxx, cyy, cxy], k) =>
        u(i, j)[k] + cx * x + cy * y + cxx * (x * x - 1 / 12) + cyy * (y * y - 1 / 12) + cxy * x * y,
    );
  const fluxAfter = (i: number, j: number, axis: number): State => {
    const [a, b] = [1 - axis, axis];
    if (low.has(cellAt(i, j)) || low.has(cellAt(i + a, j + b))) return rusanov([u(i, j), u(i + a, j + b)], axis);
    const [first, second] = GAUSS.map((g) =>
      rusanov([valueAt(i, j, a / 2 + b * g, b / 2 + a * g), valueAt(i + a, j + b, b * g - a / 2, a * g - b / 2)], axis),
    );
    return first.map((value, k) => (value + second[k]) / 2);
  };
  const candidateOf = (i: number, j: number): State => {
    const [west, east, south, north] = [
      fluxAfter(i - 1, j, 0),
      fluxAfter(i, j, 0),
      fluxAfter(i, j - 1, 1),
      fluxAfter(i, j, 1),
    ];
    return u(i, j).map((mean, k) => mean + dt * n * (west[k] - east[k] + south[k] - north[k]));
  };
  const passes = (i: number, j: number, candidate: State): boolean => {
    if (!(candidate[0] > 0 && pressureOf(candidate) > 0)) return false;
    const densities = AROUND.map(([a, b]) => u(i + a, j + b)[0]);
    const [least, greatest] = [Math.min(...densities), Math.max(...densities)];
    if ((candidate[0] >= least && candidate[0] <= greatest) || greatest - least < n ** -3) return true;
    return [2, 3].every((term) => {
      const curvatures = AROUND.map(([a, b]) => parabolaAt(i + a, j + b)[0][term]);
      const ratio = Math.min(...curvatures) / Math.max(...curvatures);
      return ratio >= 0.5 && ratio <= 2;
    });
  };

  const next: State[] = [];
  for (let open = [...states.keys()]; open.length > 0;) {
    const places = open.map((cell) => [cell % n, Math.floor(cell / n)]);
    for (const [i, j] of places) next[cellAt(i, j)] = candidateOf(i, j);
    const failed = places.filter(([i, j]) => !low.has(cellAt(i, j)) && !passes(i, j, next[cellAt(i, j)]));
    for (const [i, j] of failed) low.add(cellAt(i, j));
    open = [...new Set(failed.flatMap(([i, j]) => AROUND.map(([a, b]) => cellAt(i + a, j + b))))];
  }
  return { next, lowered: low.size };
}

/** The mean share of the n x n cells that a stage of SSP-RK3 lowers, up to t = 0.2. */
export function troubledShare(n: number, steps: number): number {
  const parts = Array.from({ length: 64 }, (_, k) => [((k % 8) + 0.5) / 8, (Math.floor(k / 8) + 0.5) / 8]);
  let states = Array.from({ length: n * n }, (_, cell) => {
    const inside = parts.filter(([x, y]) => Math.hypot((cell % n) + x, Math.floor(cell / n) + y) < n / 2).length / 64;
    return [0.125 + 0.875 * inside, 0, 0, (0.1 + 0.9 * inside) / (GAMMA - 1)];
  });
  let total = 0;
  for (let step = 0; step < steps; step++) {
    const start = states;
    for (const keep of [1, 1 / 4, 2 / 3]) {
      const { next, lowered } = eulerStep(states, n, 0.2 / steps);
      states = next.map((state, cell) => state.map((value, k) => keep * value + (1 - keep) * start[cell][k]));
      total += lowered;
    }
  }
  return total / (3 * steps * n * n);
}
