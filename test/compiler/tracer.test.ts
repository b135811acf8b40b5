import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { createJiti } from 'jiti';
import { build, type Rolldown } from 'vite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { Builder } from '../../src/compiler/builder.ts';
import { allMisses, type Form, FORMS, missesOf, missesOfObject } from './forms.ts';

const fromText = (text: string): Form => new Function(`return ${text}`)() as Form;

describe('a traced function gives what the plain one does', () => {
  test.each(Object.keys(FORMS))('%s', (name) => expect(missesOf(FORMS[name])).toEqual([]));

  test('methods, getters, super and optional members', () => expect(missesOfObject()).toEqual([]));

  test('random programs', () => {
    // Sums and halves of the sample points are exact, so both ways take the same branches.
    const leaf = fc.constantFrom('x', 'y', 't', 'a', 'b', 'list[0]', 'list[1]', '0', '1', '2', '0.5', '(-3)');
    const { body } = fc.letrec<{ value: string; statement: string; body: string }>((tie) => {
      const [value, block] = [tie('value'), tie('body')];
      const operator = fc.constantFrom('+', '-', '<', '>=', '&&', '||');
      const target = fc.constantFrom('a', 'b', 'x', 'list[0]', 'list[1]');
      return {
        value: fc.oneof(
          { maxDepth: 3 },
          leaf,
          fc.tuple(value, operator, value).map((parts) => `(${parts.join(' ')})`),
          fc.tuple(value, value, value).map(([c, p, q]) => `(${c} ? ${p} : ${q})`),
          fc.tuple(fc.constantFrom('min', 'max'), value, value).map(([name, p, q]) => `Math.${name}(${p}, ${q})`),
          fc.tuple(fc.constantFrom('-', '!', '0.5 *', 'Math.abs', 'Math.floor'), value).map(([f, p]) => `(${f}(${p}))`),
          fc.tuple(target, value).map(([name, p]) => `(${name} = ${p})`),
        ),
        statement: fc.oneof(
          { maxDepth: 3 },
          fc.tuple(target, fc.constantFrom('=', '+=', '||='), value).map((parts) => `${parts.join(' ')};`),
          fc.tuple(value, block, block).map(([c, yes, no]) => `if (${c}) { ${yes} } else { ${no} }`),
          fc.tuple(value, value).map(([c, p]) => `if (${c}) return [${p}, a, list[1]];`),
          block.map((inside) => `for (let k = 0; k < 2; k++) { a += k; ${inside} }`),
          fc.tuple(value, block).map(([p, inside]) => `{ let a = 1 + y; ${inside} b = a - ${p}; }`),
          block.map((inside) => `b = (() => { ${inside} return [a, b, t]; })()[0];`),
        ),
        body: fc.array(tie('statement'), { maxLength: 3 }).map((lines) => lines.join('\n')),
      };
    });
    const holds = (lines: string): void => {
      const text = `(x, y, t) => { let a = 1, b = y; const list = [t, 2];\n${lines}\nreturn [a + x, b, list[0] - list[1]]; }`;
      expect(missesOf(fromText(text))).toEqual([]);
    };
    fc.assert(fc.property(body, holds), { seed: 1, numRuns: 200 });
  });
});

describe('every form survives', () => {
  const entry = fileURLToPath(new URL('forms.ts', import.meta.url));
  const none = Object.fromEntries([...Object.keys(FORMS), 'object'].map((name) => [name, []]));

  test('jiti', async () => {
    const loaded = await createJiti(import.meta.url).import<{ allMisses: typeof allMisses }>(entry);
    expect(loaded.allMisses()).toEqual(none);
  });

  test('a minified vite build', async () => {
    const lib = { entry, name: 'forms', formats: ['iife' as const] };
    const built = await build({ configFile: false, logLevel: 'silent', build: { write: false, minify: true, lib } });
    const { code } = (built as Rolldown.RolldownOutput[])[0].output[0];
    expect(code).not.toContain('filled');
    expect(new Function(`${code}; return forms.allMisses()`)()).toEqual(none);
  });
});

describe('a refusal quotes the line and says what to write', () => {
  test.each([
    ['return gamma * x;', /"gamma" comes from outside it.*write this\.gamma/],
    ['while (x > 1) x /= 2;', /loop's length depends on a run-time value.*\?: or if/],
    ['for (const k of [1, 2]) if (x > k) break;', /break or continue depends on a run-time value/],
    ['return [1, 2][x];', /an index depends on a run-time value/],
    ['return [1, 2].at(x);', /an index depends on a run-time value/],
    ['switch (x) { case 1: return 2; }', /a switch depends/],
    ['switch (true) { case x > 1: return 2; }', /a case depends/],
    ['return [x, y].filter((v) => v > 0);', /outcome of filter depends.*Make it fixed/],
    ['return [x, y].find((v) => v > 0);', /outcome of find depends/],
    ['return [x, y].sort((a, b) => a - b);', /sort depends/],
    ['return [x, y].includes(0);', /includes depends/],
    ['return x ^ 2;', /write \*\* for a power/],
    ['return x * [y][1];', /computes with undefined.*lengths of the arrays/],
    ['return x > 0 ? [x] : [x, y];', /differ in shape.*same numbers or arrays/],
    ['return (x > 0 ? y : undefined) ?? 1;', /differ in shape/],
    ['return (() => { if (x > 0) return true; })();', /differ in shape/],
    ['if (x < 0) throw 1;', /cannot throw\. Return NaN/],
    ['return Math.random();', /random is not supported/],
    ['Math.seed = x;', /changes an object made elsewhere\. Change a copy/],
    ['const list = []; if (x > 0) list.push(y);', /push changes an array.*Build a new array/],
    ['const f = (v) => (v > 1 ? f(v / 2) : v); return f(x);', /nest without end.*loop of fixed length/],
    ['try { return x; } finally {}', /TryStatement is not supported\. Use const/],
    ['return new Map();', /new is not supported\. Use plain arrays/],
  ])('%s', (line, cure) => {
    const k = new Builder();
    const trace = (): unknown =>
      k.run(fromText(`function flux(x, y) {\n  let other;\n  ${line}\n}`), k.load(0), k.load(8), 0);
    expect(trace).toThrow(InputError);
    expect(trace).toThrow(cure);
    expect(trace).toThrow(/^Cannot compile the function flux: /);
    expect(trace).toThrow(`\n    ${line}`);
  });
});
