import { InputError } from '../errors.ts';
import { type Equations, type Place, type State, stateWidth } from './equations.ts';

/**
 * Tries a system's methods on one admissible state. Once compiled, a result of the wrong shape would fail far from its
 * cause, or not at all.
 */
export function checkEquations(equations: Equations, state: State, at: Place): void {
  const [width, variables] = [stateWidth(equations), equations.conserved.length];
  const refuse = (member: string, fault: string): never => {
    throw new InputError(`equations: ${member} of ${equations.name} ${fault}`);
  };
  const listFrom = (member: string, result: State, length: number, cure: string): State =>
    Array.isArray(result) && result.length === length
      ? result
      : refuse(member, `gives ${Array.isArray(result) ? `[${result.join(', ')}]` : result}. Return ${cure}.`);
  const perVariable = (length: number): string => `an array of length ${length}, with a number for each variable`;

  const { dimension = 2 } = equations;
  for (const normal of [1, -1].map((sign) => [sign, 0, 0].slice(0, dimension))) {
    listFrom('flux', equations.flux(state, normal, at), width, perVariable(width));
    const [slow, fast] = listFrom('waveSpeeds', equations.waveSpeeds(state, normal, at), 2, '[slowest, fastest]');
    if (slow > fast) refuse('waveSpeeds', `gives [${slow}, ${fast}]. Put the lower speed first, with its sign.`);
  }
  const along = [1, 0, 0].slice(0, dimension);
  if (equations.exactFlux) listFrom('exactFlux', equations.exactFlux(state, state, along), width, perVariable(width));
  if (equations.acousticFlux) {
    listFrom('acousticFlux', equations.acousticFlux(1, 1, along), width, perVariable(width));
    const needed = ['pressure', 'density', 'velocity', 'withVelocity', 'soundSpeed'] as const;
    const missing = needed.filter((member) => !equations[member]);
    if (missing.length > 0) refuse('acousticFlux', `needs ${missing.join(', ')} beside it. Add them.`);
  }
  if (equations.toPrimitive) listFrom('toPrimitive', equations.toPrimitive(state), variables, perVariable(variables));
  for (const [one, other] of [
    ['toConserved', 'toPrimitive'] as const,
    ['toReconstructed', 'fromReconstructed'] as const,
  ]) {
    if (!equations[one] !== !equations[other]) refuse(`only one of ${one} and ${other}`, 'is given. Add the other.');
  }
  const isEntry = (entry: number): boolean => Number.isInteger(entry) && entry >= 0 && entry < width;
  if (!(equations.vectors ?? []).every((pair) => pair.length === dimension && pair.every(isEntry))) {
    refuse(
      'vectors',
      `is ${JSON.stringify(equations.vectors)}. List ${dimension === 3 ? 'triples' : 'pairs'} of entries from 0 to ${width - 1}, as in [[${[1, 2, 3].slice(0, dimension).join(', ')}]].`,
    );
  }
}
