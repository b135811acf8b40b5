import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RunError } from '../../src/errors.ts';
import { Heap, MEMORY_LIMIT, Numbers, Table } from '../../src/kernel/memory.ts';

test('blocks never overlap, and freeing them all gives the memory back in one piece', () => {
  const actions = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 200_000 })), {
    maxLength: 80,
    size: 'max',
  });
  const holds = (list: [boolean, number][]): void => {
    const heap = new Heap();
    const [empty, bottom] = [heap.bytesInUse, heap.allocate(0)];
    const blocks: [number, number][] = [];
    for (const [frees, size] of list) {
      if (frees && blocks.length > 0) heap.free(...blocks.splice(size % blocks.length, 1)[0]);
      else blocks.push([heap.allocate(size), size]);
      const sorted = blocks.toSorted((a, b) => a[0] - b[0]);
      const fits = ([address, bytes]: number[], k: number): boolean =>
        address % 32 === 0 && address >= bottom && address + bytes <= (sorted[k + 1]?.[0] ?? heap.buffer.byteLength);
      expect(sorted.every(fits)).toBe(true);
    }
    for (const block of blocks) heap.free(...block);
    expect([heap.bytesInUse, heap.allocate(1 << 24)]).toEqual([empty, bottom]);
  };
  fc.assert(fc.property(actions, holds), { seed: 1, numRuns: 30 });
});

test("another thread's table follows arrays that grow and swap", () => {
  const heap = new Heap();
  const [own, other] = [heap, new Heap(heap.memory)].map((each) => ({
    table: new Table(each, { a: 'real', b: 'real' } as const),
    numbers: new Numbers(each, { time: 1 }),
  }));
  own.numbers.set('time', 0.5);
  own.table.reserve('a', 3);
  own.table.reserve('b', 2);
  own.table.views.a.set([1, 2, 3]);
  own.table.views.b.set([4, 5]);
  expect([...other.table.views.a]).toEqual([1, 2, 3]);
  own.table.reserve('a', 1e6, 1, true);
  own.table.views.a[999_999] = 7;
  own.table.swap('a', 'b');
  const { a, b } = other.table.views;
  expect([...a, ...b.subarray(0, 3), b[999_999], other.numbers.get('time')]).toEqual([4, 5, 1, 2, 3, 7, 0.5]);
});

test('more than 4 GiB is refused, and the heap stays usable', () => {
  const heap = new Heap();
  const before = heap.bytesInUse;
  expect(() => heap.allocate(MEMORY_LIMIT)).toThrow(RunError);
  expect(() => heap.allocate(MEMORY_LIMIT)).toThrow(/4 GiB.*fewer cells/);
  expect(heap.allocate(8)).toBe(before);
});
