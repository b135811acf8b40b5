/** What an MPI launcher has told a process through its environment. */
export interface Launch {
  rank: number;
  size: number;
  /** Whether it is the first on its machine. */
  isFirstOnHost: boolean;
  /** Whose launcher it is, as in the name `mpicc.mpich`, if that can be told. */
  family?: 'openmpi' | 'mpich';
}

/** Per launcher, the variables of the size, the rank and the rank on the machine. Those that run within Slurm come first. */
const LAUNCHERS: { names: [string, string, string]; family?: Launch['family'] }[] = [
  { names: ['OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_LOCAL_RANK'], family: 'openmpi' },
  { names: ['MV2_COMM_WORLD_SIZE', 'MV2_COMM_WORLD_RANK', 'MV2_COMM_WORLD_LOCAL_RANK'] },
  { names: ['PMI_SIZE', 'PMI_RANK', 'MPI_LOCALRANKID'], family: 'mpich' },
  // Set by srun alone: a batch script's own commands have no step.
  { names: ['SLURM_STEP_NUM_TASKS', 'SLURM_PROCID', 'SLURM_LOCALID'] },
];

/** Nothing unless this process is one of several, or if `SHOCKMESH_MPI` is `off`. */
export function launchIn(environment: Readonly<Record<string, string | undefined>>): Launch | undefined {
  const launcher = LAUNCHERS.find(({ names }) => environment[names[0]] && environment[names[1]]);
  if (!launcher || environment.SHOCKMESH_MPI === 'off') return undefined;
  const [size, rank, localRank] = launcher.names.map((name) => Number(environment[name]));
  // Slurm speaks PMI too, to any library.
  const family = launcher.family === 'mpich' && Number.isNaN(localRank) ? undefined : launcher.family;
  const onHost = Number.isNaN(localRank) ? Number(environment.SLURM_LOCALID ?? rank) : localRank;
  return size > 1 ? { rank, size, isFirstOnHost: onHost === 0, family } : undefined;
}
