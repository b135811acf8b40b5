import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Backlog } from '../../src/run/backlog.ts';

test('writes keep their order, whenever they are prepared, and stop at the first that fails', async () => {
  const entry = fc.record({ delay: fc.nat(4), fails: fc.constantFrom('', '', '', '', '', 'write', 'preparation') });
  const keepsOrder = fc.asyncProperty(fc.array(entry), async (entries) => {
    const backlog = new Backlog();
    const written: number[] = [];
    const fill = async () => {
      for (const [k, { delay, fails }] of entries.entries()) {
        const write = () => {
          if (fails) throw new Error(`entry ${k}`);
          written.push(k);
        };
        const prepare = async () => {
          for (let turn = 0; turn < delay; turn++) await setImmediate();
          if (fails === 'preparation') write();
          return write;
        };
        backlog.add(delay === 0 ? write : prepare());
      }
      await backlog.finish();
    };
    const failure = await fill().catch((error) => error.message);
    await backlog.finish();
    const first = entries.findIndex(({ fails }) => fails);
    expect(failure).toBe(first < 0 ? undefined : `entry ${first}`);
    expect(written).toEqual([...entries.keys()].slice(0, first < 0 ? undefined : first));
  });
  await fc.assert(keepsOrder, { seed: 1 });
});
