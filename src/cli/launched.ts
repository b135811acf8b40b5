import type { Led } from '../run/driver.ts';

/** Under an MPI launcher it holds the other ranks, for the commands of rank 0. */
export const launched: Led = {};
