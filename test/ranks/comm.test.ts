import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Comm } from '../../src/runtime/comm/comm.ts';
import { exactSums } from '../../src/runtime/comm/exact-sums.ts';
import { launchIn } from '../../src/runtime/comm/launcher.ts';
import { cpuQuota, usableCores, usableMemory } from '../../src/runtime/resources.node.ts';
import { ranksInThreads } from './threads.ts';

const onRanks = ranksInThreads();
const sum = (terms: number[]) => exactSums(new Comm(), [terms])[0];

it('an exact sum has the same bits in any order, and is nearer than a plain one can promise', () => {
  const term = fc.tuple(fc.integer(), fc.integer({ min: -60, max: 0 })).map(([digits, power]) => digits * 2 ** power);
  const holds = (terms: number[]): void => {
    const exact = Number(terms.reduce((total, x) => total + BigInt(x * 2 ** 60), 0n)) / 2 ** 60;
    const largest = Math.max(0, ...terms.map(Math.abs));
    expect(sum(terms.toReversed())).toBe(sum(terms));
    expect(sum(terms.toSorted((a, b) => a - b))).toBe(sum(terms));
    expect(Math.abs(sum(terms) - exact)).toBeLessThanOrEqual(2 ** -52 * Math.abs(exact) + 2 ** -70 * largest);
  };
  fc.assert(fc.property(fc.array(term, { maxLength: 200, size: 'max' }), holds), { seed: 1 });
  expect([sum([1e16, 1, -1e16]), sum([]), sum([1, NaN]), sum([0, NaN])]).toEqual([1, 0, NaN, NaN]);
});

it.each([2, 3, 5])('%i ranks agree on what they gather, route and add up', async (size) => {
  const terms = Array.from({ length: 100 }, (_, k) => Math.sin(k) * 10 ** (k % 17));
  const ranks = [...Array(size).keys()];
  const results = await onRanks(size, 'collectives', terms);
  results.forEach((result, rank) => {
    const near = (sign: number) =>
      [1, 2].map((step) => (rank + size + sign * step) % size).filter((peer) => peer !== rank);
    expect(result).toEqual({
      sum: (size * (size + 1)) / 2,
      maxima: [size - 1, -0],
      broadcast: Float64Array.of(size - 1, -0, NaN),
      first: 'of 1',
      all: ranks,
      inTurn: rank > 0 ? [] : ranks.flatMap((each) => Array(each % 3).fill(each)),
      routed: near(-1)
        .sort()
        .map((from) => [from, [from, rank]]),
      answers: near(1).map((peer) => [peer, 10 * rank + peer]),
      exact: sum(terms),
    });
  });
});

it('an error on any one rank reaches all, wherever they wait, and they can go on', async () => {
  const heard = [0, 1, 2, 3, 4].map((rank) => `InputError: Rank ${rank} objects.`);
  expect(await onRanks(5, 'failures')).toEqual(Array(5).fill({ heard, after: 5 }));
});

it.each([
  [
    { OMPI_COMM_WORLD_SIZE: '4', OMPI_COMM_WORLD_RANK: '2', SLURM_STEP_NUM_TASKS: '2', SLURM_PROCID: '1' },
    [2, 4, 'openmpi'],
  ],
  [{ PMI_SIZE: '3', PMI_RANK: '1', MPI_LOCALRANKID: '1' }, [1, 3, 'mpich']],
  [{ PMI_SIZE: '3', PMI_RANK: '1', SLURM_STEP_NUM_TASKS: '3', SLURM_PROCID: '1' }, [1, 3, undefined]],
  [{ SLURM_STEP_NUM_TASKS: '8', SLURM_PROCID: '5', SLURM_LOCALID: '1' }, [5, 8, undefined]],
  [{ SLURM_NTASKS: '8', SLURM_PROCID: '0' }, undefined],
  [{ OMPI_COMM_WORLD_SIZE: '1', OMPI_COMM_WORLD_RANK: '0' }, undefined],
  [{ PMI_SIZE: '3', PMI_RANK: '1', SHOCKMESH_MPI: 'off' }, undefined],
])('the environment %j tells of the launch %j', (environment, wanted) => {
  const launch = launchIn(environment);
  expect(launch && [launch.rank, launch.size, launch.family]).toEqual(wanted);
});

it('finds the tightest quota among the control groups of either version', () => {
  const reader = (files: Record<string, string>) => (path: string) => files[path.replaceAll('\\', '/')] ?? '';
  const nested = reader({
    '/proc/self/cgroup': '0::/slurm/job_7/step_0\n',
    '/sys/fs/cgroup/slurm/job_7/step_0/cpu.max': 'max 100000\n',
    '/sys/fs/cgroup/slurm/job_7/cpu.max': '350000 100000\n',
    '/sys/fs/cgroup/slurm/job_7/memory.max': '1000000\n',
    '/sys/fs/cgroup/slurm/memory.max': 'max\n',
  });
  const inContainer = reader({
    '/proc/self/cgroup': '5:memory:/docker/a\n4:cpu,cpuacct:/docker/a\n',
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '200000\n',
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000\n',
    '/sys/fs/cgroup/cpu,cpuacct/docker/a/cpu.cfs_quota_us': '-1\n',
    '/sys/fs/cgroup/cpu,cpuacct/docker/a/cpu.cfs_period_us': '100000\n',
  });
  expect([nested, inContainer, reader({})].map((read) => cpuQuota(read))).toEqual([3.5, 2, Infinity]);
  expect(usableMemory(nested)).toBe(1e6);
});

it.each([
  [{ onHost: 1, onCores: 1 }, { bound: 64, quota: 3.5, perTask: '' }, 3],
  [{ onHost: 1, onCores: 1 }, { bound: 64, quota: Infinity, perTask: '8' }, 8],
  [{ onHost: 8, onCores: 4 }, { bound: 32, quota: Infinity, perTask: '' }, 8],
  [{ onHost: 8, onCores: 1 }, { bound: 8, quota: 16, perTask: '4' }, 2],
  [{ onHost: 4, onCores: 4 }, { bound: 2, quota: Infinity, perTask: 'x' }, 1],
])('processes that share %j of %j take %i cores each', (sharing, machine, cores) => {
  expect(usableCores(sharing, machine)).toBe(cores);
});
