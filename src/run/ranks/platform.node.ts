import { hostname } from 'node:os';
import type { NativeToolchain } from '../../compiler/program.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import type { Platform } from '../../runtime/platform.ts';
import { affinity, usableCores } from '../../runtime/resources.node.ts';
import { nodePlatform } from '../platform.node.ts';

/** Fails on all ranks if it does on any, so that all choose the same backend. */
async function onAll<T>(comm: Comm, work: () => Promise<T>): Promise<T> {
  const [outcome] = await Promise.allSettled([work()]);
  const failure = comm.first(outcome.status === 'rejected' ? (outcome.reason as Error).message : undefined);
  if (outcome.status === 'rejected' || failure !== undefined) throw new Error(failure);
  return outcome.value;
}

/** A rank's share of its machine. The first rank on each compiles, and the others find the library in the cache. */
export function platformOfRank(comm: Comm): Platform {
  const own = { host: hostname(), cores: affinity() };
  const neighbours = comm
    .allGather(own)
    .map((place, rank) => ({ ...place, rank }))
    .filter(({ host }) => host === own.host);
  const sharing = { onHost: neighbours.length, onCores: neighbours.filter(({ cores }) => cores === own.cores).length };
  const memory = -comm.max(-nodePlatform.memory! / sharing.onHost);
  const findToolchain = async (): Promise<NativeToolchain> => {
    const { processor, build } = await onAll(comm, nodePlatform.findToolchain!);
    return {
      processor,
      async build(source) {
        await onAll(comm, async () => neighbours[0].rank === comm.rank && build(source));
        return onAll(comm, () => build(source));
      },
    };
  };
  return { ...nodePlatform, cores: usableCores(sharing), memory, findToolchain };
}
