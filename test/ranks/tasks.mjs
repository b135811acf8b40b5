// What the ranks of a test do. Each task gets its `Comm`, and gives plain data.
import '../../dist/index.js';
import { loadCase } from '../../dist/case/load.node.js';
import { InputError } from '../../dist/errors.js';
import { converge } from '../../dist/run/converge.js';
import { Follower, Leader } from '../../dist/run/ranks/ranks.js';
import { resumeFrom } from '../../dist/run/resume.js';
import { runFrom } from '../../dist/run/run.js';
import { sweep } from '../../dist/run/sweep.js';
import { exactSums } from '../../dist/runtime/comm/exact-sums.js';
import { Solver } from '../../dist/solver/solver.js';

export function collectives(comm, terms) {
  const { rank, size } = comm;
  const others = [1, 2].map((step) => (rank + step) % size).filter((peer) => peer !== rank);
  return {
    sum: comm.sum(rank + 1),
    maxima: comm.maxima([rank, -rank]),
    broadcast: comm.broadcast(Float64Array.of(rank, -0, NaN), size - 1),
    first: comm.first(rank > 0 ? `of ${rank}` : undefined),
    all: comm.allGather(rank),
    inTurn: [...comm.inTurn(Array(rank % 3).fill(rank))],
    routed: [...comm.route(new Map(others.map((peer) => [peer, [rank, peer]])))],
    answers: [...comm.ask(new Map(others.map((peer) => [peer, rank])), (asker) => 10 * asker + rank)],
    exact: exactSums(comm, [terms.filter((_, k) => k % size === rank)])[0],
  };
}

/** One rank fails after so many collectives, while the others go on to more. */
export function failures(comm) {
  const heard = [];
  for (let culprit = 0; culprit < comm.size; culprit++) {
    try {
      comm.together(() => {
        for (let round = 0; round < 4; round++) {
          if (comm.rank === culprit && round === culprit % 4) throw new InputError(`Rank ${culprit} objects.`);
          if (round < 3) comm.allGather(round);
        }
      });
    } catch (error) {
      heard.push(`${error.name}: ${error.message}`);
    }
  }
  return { heard, after: comm.sum(1) };
}

/** Takes so many steps, and gives this rank's part with what it read and sent. */
export function solve(comm, input, steps, saved) {
  return comm.togetherAsync(async () => {
    const { problem } = await loadCase(input);
    const solver = await Solver.create(problem, { comm, saved, backend: 'wasm', threads: 1 });
    const before = solver.traffic;
    const reports = Array.from({ length: steps }, () => solver.step());
    const traffic = [before, solver.traffic];
    const { tree, fields } = solver.save();
    const { imbalance } = solver.statistics();
    const readings = { reports, totals: solver.totals(), range: solver.range(), probe: solver.sample(0.31, 0.27, 0.4) };
    return { tree, fields, readings, traffic, imbalance, bytes: solver.bytesInUse };
  });
}

const COMMANDS = {
  run: (...args) => runFrom(performance.now(), ...args),
  resume: (...args) => resumeFrom(performance.now(), ...args),
  sweep,
  converge,
};

/** As the command does under a launcher. */
export async function command(comm, name, subject, options) {
  if (comm.rank > 0) return new Follower(comm).follow();
  const [ranks, notices] = [new Leader(comm), []];
  try {
    const onNotice = (line) => notices.push(line);
    return {
      ...(await COMMANDS[name](subject, { backend: 'wasm', threads: 1, ...options, ranks, onNotice })),
      notices,
    };
  } finally {
    ranks.dismiss(0);
  }
}
