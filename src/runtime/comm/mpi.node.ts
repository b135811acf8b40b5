// The system's MPI, through a few lines of C that its own compiler wrapper builds.
import { realpathSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { buildLibrary, cacheFolder, findProgram, loadKoffi, runCompiler } from '../../compiler/targets/cache.node.ts';
import type { Launch } from './launcher.ts';
import type { Transport } from './transport.ts';

const SHIM = `#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

static MPI_Request *requests;
static int *receives, count, room;

int shim_start(int *place) {
  int provided;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, place);
  return MPI_Comm_size(MPI_COMM_WORLD, place + 1);
}

int shim_post(int isReceive, int peer, int tag, void *bytes, int length) {
  if (count == room) {
    room = 2 * room + 64;
    requests = realloc(requests, room * sizeof *requests);
    receives = realloc(receives, room * sizeof *receives);
  }
  receives[count] = isReceive;
  return isReceive ? MPI_Irecv(bytes, length, MPI_BYTE, peer, tag, MPI_COMM_WORLD, requests + count++)
                   : MPI_Isend(bytes, length, MPI_BYTE, peer, tag, MPI_COMM_WORLD, requests + count++);
}

/* It gives way to ranks that share its core, and after a fiftieth of a second it sleeps. */
int shim_complete(int alarm) {
  double since = 0;
  for (long polls = 0;; polls++) {
    int isDone, isAlarmed = 0;
    MPI_Testall(count, requests, &isDone, MPI_STATUSES_IGNORE);
    if (isDone) return count = 0, 1;
    if (polls < 16) continue;
    if (polls == 16) since = MPI_Wtime();
    if (alarm >= 0) MPI_Iprobe(MPI_ANY_SOURCE, alarm, MPI_COMM_WORLD, &isAlarmed, MPI_STATUS_IGNORE);
    if (isAlarmed) return 0;
    if (MPI_Wtime() - since < 0.02) sched_yield();
    else usleep(20);
  }
}

int shim_abandon(void) {
  for (; count > 0; count--) {
    if (requests[count - 1] == MPI_REQUEST_NULL) continue;
    if (receives[count - 1]) MPI_Cancel(requests + count - 1);
    MPI_Request_free(requests + count - 1);
  }
  return 0;
}

int shim_finish(void) { return MPI_Finalize(); }
int shim_abort(int code) { return MPI_Abort(MPI_COMM_WORLD, code); }
`;

/** A message's length is an int. */
const LONGEST = 2 ** 30;

export interface Mpi extends Transport {
  /** All ranks must finish, or one of them abort. */
  finish(): void;
  abort(code: number): void;
}

/** `MPICC`, or else `mpicc`. Where several libraries stand side by side, as on Debian, that of the launcher. */
function findWrapper({ family }: Launch): string {
  const { MPICC } = process.env;
  const usual = findProgram(MPICC || 'mpicc');
  if (!usual) throw new Error(MPICC ? `MPICC=${MPICC} was not found` : 'mpicc was not found');
  return (!MPICC && family && findProgram(`${usual}.${family}`)) || usual;
}

/** Throws, with the reason, where there is no MPI to build against. */
export async function startMpi(launch: Launch): Promise<Mpi & { wrapper: string }> {
  const wrapper = findWrapper(launch);
  const koffi = loadKoffi();
  const identity = [realpathSync(wrapper), process.arch, await runCompiler([wrapper], ['-show']).catch(() => '')];
  const recipe = { flags: ['-O1', '-shared', '-fPIC'], libraries: [], extension: 'so' };
  // UCX, which both libraries may load, hooks the C library's heap, and with Node's threads that can crash a rank.
  process.env.UCX_MEM_EVENTS ??= 'no';
  // Open MPI's own plugins look for its symbols among the global ones.
  const library = koffi.load(await buildLibrary(cacheFolder(), [wrapper], identity, recipe, SHIM), { global: true });
  const bound = (name: string, ...parameters: string[]): ((...args: unknown[]) => number) =>
    library.func(`shim_${name}`, 'int', parameters);
  const [post, complete] = [bound('post', 'int', 'int', 'int', 'void *', 'int'), bound('complete', 'int')];
  const place = new Int32Array(2);
  bound('start', 'void *')(place);

  // MPI reads and writes these behind the collector's back, and those that were abandoned perhaps at any time.
  const [inUse, abandoned]: Uint8Array[][] = [[], []];
  const begin =
    (isReceive: number) =>
    (peer: number, tag: number, bytes: Uint8Array): void => {
      inUse.push(bytes);
      for (let at = 0; at < bytes.length; at += LONGEST)
        post(isReceive, peer, tag, at > 0 ? bytes.subarray(at) : bytes, Math.min(LONGEST, bytes.length - at));
    };
  return {
    wrapper,
    rank: place[0],
    size: place[1],
    send: begin(0),
    receive: begin(1),
    complete(alarm) {
      const isDone = complete(alarm) === 1;
      if (isDone) inUse.length = 0;
      return isDone;
    },
    abandon() {
      bound('abandon')();
      abandoned.push(...inUse.splice(0));
    },
    pack: serialize,
    unpack: deserialize,
    finish: () => void bound('finish')(),
    abort: (code) => void bound('abort', 'int')(code),
  };
}
