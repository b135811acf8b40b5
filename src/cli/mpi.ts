import { Follower, Leader } from '../run/ranks/ranks.ts';
import { Comm } from '../runtime/comm/comm.ts';
import type { Launch } from '../runtime/comm/launcher.ts';
import { startMpi } from '../runtime/comm/mpi.node.ts';
import { BAD_INPUT, FAILED } from './exit-codes.ts';
import { launched } from './launched.ts';
import { SIGNALS, WARNINGS } from './terminal.ts';

const ALONE = 'To start separate runs with one launcher, set SHOCKMESH_MPI=off.';

/** Those that do not speak end well: a launcher that saw them fail might kill the one that does before it has. */
function refuse(speaks: boolean, message: string): never {
  if (speaks) console.error(`error: ${message}`);
  process.exit(speaks ? BAD_INPUT : 0);
}

function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const name of [...SIGNALS, ...WARNINGS]) process.on(name, () => stop.abort());
  return stop.signal;
}

/** Rank 0 runs the program, and the others do as it says. All end with its exit code. */
export async function runOnRanks(launch: Launch, runProgram: () => Promise<unknown>): Promise<void> {
  const mpi = await startMpi(launch).catch(({ message }: Error) =>
    refuse(
      launch.isFirstOnHost,
      `This is one of ${launch.size} ranks, but MPI cannot be used: ${message}. Load your MPI module or install its headers ` +
        `(on Debian, libopenmpi-dev), or name its compiler in MPICC. ${ALONE}`,
    ),
  );
  if (mpi.size !== launch.size) {
    mpi.finish();
    refuse(
      launch.rank === 0,
      `The launcher has started ${launch.size} ranks, but the MPI library of ${mpi.wrapper} counts ${mpi.size}, so the two do not belong together. ` +
        `Use that library's own launcher, or name the launcher's compiler in MPICC. ${ALONE}`,
    );
  }
  // A rank that just ended would leave the others waiting for ever.
  let isOver = false;
  process.on('exit', (code) => isOver || mpi.abort(code || FAILED));

  const comm = new Comm(mpi);
  const words = JSON.stringify(process.argv.slice(2));
  if (comm.any(comm.broadcast(words) !== words)) {
    if (comm.rank === 0) console.error(`error: The ranks were given different commands, but share one run. ${ALONE}`);
    process.exitCode = BAD_INPUT;
  } else if (comm.rank > 0) process.exitCode = await new Follower(comm).follow(stopSignal());
  else {
    const leader = (launched.ranks = new Leader(comm));
    await runProgram();
    leader.dismiss(Number(process.exitCode ?? 0));
  }
  isOver = true;
  mpi.finish();
}
