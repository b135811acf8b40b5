/** The user's input is at fault. The message names the place, the cause and the cure. The command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A run cannot go on. The message names the time, the place and the cause. The command exits with 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

/** The way from the top of a case to one of its values, as in `['boundaries', 'left', 0]`. */
export type KeyPath = readonly (string | number)[];

const blamedKeys = new WeakMap<Error, KeyPath>();

/** Notes which key of the case is at fault, so that the layer that knows the case's text can point at it. */
export function blaming<E extends Error>(path: KeyPath, error: E): E {
  blamedKeys.set(error, path);
  return error;
}

export function blamedKey(error: Error): KeyPath | undefined {
  return blamedKeys.get(error);
}

/** Refuses the value of a key unless something holds. */
export function demand(holds: unknown, key: string, cause: string, cure: string): void {
  if (!holds) throw new InputError(`${key}: ${cause}. ${cure}.`);
}
