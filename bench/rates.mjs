// mpirun -n 2 node bench/rates.mjs: the microseconds that the solver's own reductions and exchanges take, with their packing.
import { Comm } from '../dist/runtime/comm/comm.js';
import { Halo } from '../dist/runtime/comm/halo.js';
import { launchIn } from '../dist/runtime/comm/launcher.js';
import { startMpi } from '../dist/runtime/comm/mpi.node.js';
import { Heap } from '../dist/runtime/heap.js';
import { arrayOf, real } from '../dist/runtime/records.js';

const ROUNDS = 20_000;
const mpi = await startMpi(launchIn(process.env));
const [comm, heap] = [new Comm(mpi), new Heap()];

function microseconds(work) {
  for (let round = 0; round < ROUNDS; round++) work();
  const started = performance.now();
  for (let round = 0; round < ROUNDS; round++) work();
  return (1000 * (performance.now() - started)) / ROUNDS;
}

function exchangeOf(cells) {
  const [halo, states, numbers] = [new Halo(comm, heap), arrayOf(heap, real(4)), [...Array(cells).keys()]];
  halo.connect(cells, { owners: numbers.map(() => 1 - comm.rank), numbers }, [cells, cells, cells]);
  return microseconds(() => halo.share([states]));
}

const [hop, message, long] = [microseconds(() => comm.sums([1, 2, 3])), exchangeOf(1), exchangeOf(1000)];
if (comm.rank === 0) console.log(JSON.stringify({ hop, message, perByte: (long - message) / 32_000 }));
mpi.finish();
