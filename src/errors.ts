/** The user's input is at fault. The message names the place, the cause and the cure. The command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A run cannot go on. The message names the time, the place and the cause. The command exits with 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}
