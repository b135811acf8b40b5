/** Wraps `compute` so that it runs only when its arguments differ from those of the call before. */
export function memo<Args extends unknown[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    const same = last?.args.length === args.length && args.every((arg, k) => Object.is(arg, last!.args[k]));
    if (!same) last = { args, result: compute(...args) };
    return last!.result;
  };
}
