// What the kernels of a case depend on, as a text under which their code is kept for the next run.
import type { Discretization } from '../space/discretization.ts';
import type { Kernels } from '../space/kernel.ts';

/** Parts of a problem that come along in the kernels' config, and that no kernel reads. */
const UNREAD = ['mesh', 'network', 'periodic', 'initial', 'initialFrom', 'exact', 'boundaries', 'time', 'placed'];

/** Every value that can be reached, with each object spelled out once. Nothing if there is a table, of which tracing makes a copy. */
function describe(root: unknown): string | undefined {
  const [seen, words] = [new Map<unknown, number>([[root, 0]]), [] as string[]];
  for (const object of seen.keys()) {
    if (ArrayBuffer.isView(object)) return undefined;
    words.push(String(typeof object === 'function' ? object : (object as object).constructor));
    const entries =
      object instanceof Map || object instanceof Set ? [...object].entries() : Object.entries(object as object);
    for (const [key, value] of entries) {
      const isObject = Object(value) === value;
      if (isObject && !seen.has(value)) seen.set(value, seen.size);
      words.push(
        `${key}`,
        isObject ? `#${seen.get(value)}` : typeof value === 'string' ? JSON.stringify(value) : String(value),
      );
    }
  }
  return words.join(' ');
}

/** Only for a case without code of its own, which could depend on anything. */
export function kernelKey({ config, shared }: Discretization, kernels: Kernels): string | undefined {
  const read = Object.entries(config).filter(([name]) => !UNREAD.includes(name));
  const { skew, claimedBytes } = shared.heap;
  return describe({ read, kernels: Object.keys(kernels), skew, claimedBytes });
}
