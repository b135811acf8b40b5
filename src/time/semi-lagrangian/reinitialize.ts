// phi_t + sign(phi0) (|grad phi| - 1) = 0, by second-order ENO differences and Godunov's Hamiltonian. Beside the zero
// contour the differences end on it, which holds it in place (Russo and Smereka 2000; Min 2010).

/** Nodes with x running fastest. */
export interface Lattice {
  counts: readonly number[];
  spacing: readonly number[];
  isPeriodic: readonly boolean[];
}

/** Of the shortest way from a node to the next, or to the contour. */
const COURANT = 0.45;

const minmod = (a: number, b: number): number => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);

/** The share of the way from a to b at which the parabola with this second difference vanishes. */
function zeroBetween(a: number, b: number, bend: number): number {
  const slope = b - a - bend / 2;
  return (2 * a) / (Math.sign(a) * Math.sqrt(Math.max(slope * slope - 2 * bend * a, 0)) - slope);
}

/** Per node, the one before it along an axis and the one after it. At an end that is itself. */
function neighboursOf({ counts, isPeriodic }: Lattice, axis: number): Int32Array[] {
  const [stride, count] = [axis === 0 ? 1 : counts[0], counts[axis]];
  return [-1, 1].map((step) =>
    new Int32Array(counts.reduce((a, b) => a * b)).map((_, node) => {
      const own = Math.floor(node / stride) % count;
      const other = isPeriodic[axis] ? (own + step + count) % count : Math.min(Math.max(own + step, 0), count - 1);
      return node + stride * (other - own);
    }),
  );
}

const bendsOf = (phi: Float64Array, [before, after]: readonly Int32Array[]): Float64Array =>
  phi.map((own, node) =>
    before[node] === node || after[node] === node ? 0 : phi[before[node]] - 2 * own + phi[after[node]],
  );

export function reinitialized(start: Float64Array, lattice: Lattice, iterations: number): Float64Array {
  const steps = start.map(() => Infinity);
  const axes = lattice.spacing.map((h, axis) => {
    const neighbours = neighboursOf(lattice, axis);
    const bends = bendsOf(start, neighbours);
    // The share of the way to each neighbour at which the contour lies; 0 if it is not between them.
    const crossings = neighbours.map((others) =>
      start.map((own, node) => {
        const other = others[node];
        const share = own * start[other] < 0 ? zeroBetween(own, start[other], minmod(bends[node], bends[other])) : 0;
        steps[node] = Math.min(steps[node], COURANT * h * (share || 1));
        return share;
      }),
    );
    return { h, neighbours, crossings };
  });
  const advanced = (phi: Float64Array): Float64Array => {
    const squares = new Float64Array(phi.length);
    for (const { h, neighbours, crossings } of axes) {
      const bends = bendsOf(phi, neighbours);
      for (let node = 0; node < phi.length; node++) {
        let steepest = 0;
        for (let side = 0; side < 2; side++) {
          const other = neighbours[side][node],
            share = crossings[side][node] || 1;
          const rise = (crossings[side][node] > 0 ? 0 : phi[other]) - phi[node];
          const slope = rise / share - 0.5 * share * minmod(bends[node], bends[other]);
          steepest = Math.max(steepest, -Math.sign(start[node]) * slope);
        }
        squares[node] += (steepest / h) ** 2;
      }
    }
    return phi.map((own, node) => own - steps[node] * Math.sign(start[node]) * (Math.sqrt(squares[node]) - 1));
  };
  let phi = start;
  for (let left = iterations; left > 0; left--) {
    const before = phi;
    phi = advanced(advanced(before)).map((value, node) => 0.5 * (value + before[node]));
  }
  return phi;
}
