import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { loadCase } from '../../src/case/load.node.ts';
import { suggest } from '../../src/text/suggest.ts';
import { CASE, faultOf, folderWith, meaningOf, parse } from './helpers.ts';

const clean = meaningOf(await parse(CASE));

describe('a case as people type it', () => {
  it.each([
    ['-0.001', '-1e-3'],
    ['-0.001', '-1D-3'],
    ['-0.001', '"-.001"'],
    ['-0.001', '−1.e−3'],
    ['-0.001', '“-0.001”'],
    ['[-1, 1]', '[–1., +1]'],
    ['[4, 2]', '["4", 0.6/0.3]'],
    ['type: euler, gamma: 1.4', 'Type: EULER, Gamma: 7/5'],
    ['{ type: euler, gamma: 1.4 }', 'euler'],
    ['maxLevel', 'max_level'],
    ['outflow', 'ｏｕｔｆｌｏｗ'],
    ['mesh:', 'title:\nmesh:'],
    ['rho: if(r', 'RHO: IF(R'],
    ['left: wall', 'Left: { TYPE: Wall }'],
    ['left: wall', 'left: [wall]'],
    ['  u: ', '\u00a0\u00a0u:\u00a0'],
    ['if(r < 0.5, 1, 0.125)', '"r < 0.5 ? 1 : 0.125"'],
    ['equations', '%YAML 1.1\n---\nscheme:\nequations'],
  ])('%s as %s', async (from, to) => expect(meaningOf(await parse(CASE.replace(from, to)))).toEqual(clean));

  const titled = `# Größe – 1\n${CASE.replace('-0.001', '–0.001')}`;
  it.each([
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${titled.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\ufeff${titled}`, 'utf16le')],
    ['Windows-1252', Buffer.from(titled.replaceAll('–', '\x96'), 'latin1')],
    ['JSON with tabs', JSON.stringify(parseYaml(CASE), null, '\t')],
  ])('saved with %s', async (_, content) => {
    const folder = folderWith([['mes cas/été 1.YAML', content]]);
    const loaded = await loadCase(join(folder, 'mes cas/été 1.YAML'));
    expect([loaded.name, meaningOf(loaded)]).toEqual(['été 1', clean]);
  });
});

describe('a fault', () => {
  it.each<[string, string, number, string | undefined, RegExp]>([
    ['gamma', 'gama', 1, 'equations.gama', /Did you mean "gamma"/],
    ['euler', 'eular', 1, 'equations.type', /Did you mean "euler"/],
    ['1.4', '1,4', 1, 'equations', /decimal comma/],
    ['1.4', '0.9', 1, 'equations.gamma', /above 1/],
    ['1.4', '', 1, 'equations.gamma', /no value/],
    ['[0, 1]', '[0, 1,5]', 3, 'mesh.box.y', /decimal comma/],
    ['[0, 1]', '[0,0,5]', 3, 'mesh.box.y', /3 items.*point/],
    ['[0, 1]', '[1, 0]', 3, 'mesh.box.y', /lower one first/],
    ['[4, 2]', '[1e5, 1e5]', 3, 'mesh.box.cells', /4 GiB is 4,320,000.*--backend native/],
    ['[4, 2]', '[4, 2.5]', 3, 'mesh.box.cells[1]', /whole/],
    ['define:', '  file: a.msh\ndefine:', 4, 'mesh.file', /already given/],
    ['define:', '  periodic: [[top, rihgt]]\ndefine:', 4, 'mesh.periodic[0][1]', /"right"/],
    ['define:', '  periodic: [[left, right]]\ndefine:', 12, 'boundaries.left', /periodic/],
    ['define:', '  periodic: file\ndefine:', 4, 'mesh.periodic', /declares no/],
    ['r: sqrt', 't: sqrt', 5, 'define.t', /another name/],
    ['  v: 0\n', '', 6, 'initial', /v is missing/],
    ['-0.001', '0,001', 8, 'initial.u', /decimal comma/],
    ['-0.001', 'x < 0 ? 1 : 2', 8, undefined, /in quotes/],
    ['-0.001', '!x', 8, undefined, /in quotes/],
    ['-0.001', '! x', 8, undefined, /in quotes/],
    ['-0.001', '- x', 8, undefined, /minus/],
    ['-0.001', '.nan', 8, 'initial.u', /NaN/],
    ['  u: ', '\tu: ', 8, undefined, /tabs/],
    ['  u: ', '  u:', 8, undefined, /space after the colon/],
    ['v: 0', 'u: 0', 9, 'initial', /twice.*line 8/],
    ['v: 0', 'U: 0', 9, 'initial.U', /twice/],
    ['v: 0', 'roh: 0', 9, 'initial.roh', /"rho"/],
    ['left', 'lfet', 11, 'boundaries.lfet', /"left"/],
    ['left: wall', 'left: periodic', 11, 'boundaries.left', /mesh\.periodic/],
    ['left: wall', 'left: exact', 11, 'boundaries.left', /no exact solution/],
    ['left: wall', 'left: { type: state, rho: 1 }', 11, 'boundaries.left', /u, v, p/],
    ['left: wall', 'left: { type: state, rho: max(x, 1) }', 11, 'boundaries.left', /in quotes/],
    ['left: wall', 'left: [wall, outflow]', 11, 'boundaries.left[1]', /No face/],
    ['left: wall', 'left: [{ type: wall, where: t < 1 }]', 11, 'boundaries.left[0].where', /only x, y/],
    [', default: outflow', '', 11, 'boundaries', /right, top/],
    ['maxLevel: 3', 'maxLevel: 21', 12, 'adapt.maxLevel', /at most 20/],
    ['maxLevel: 3', 'order: 3', 12, 'adapt.order', /under "scheme"/],
    ['adapt:', 'scheme: { limiter: { cascade: [p1, p2] } }\nadapt:', 12, 'scheme.limiter.cascade', /rises/],
    ['adapt:', 'scheme: { limiter: { cascade: [weno3] } }\nadapt:', 12, 'scheme.limiter.cascade', /In 2D/],
    ['adapt:', 'scheme: { limiter: { cascade: [weno2] } }\nadapt:', 12, 'scheme.limiter.cascade[0]', /order: 2/],
    ['adapt:', 'version: 2\nadapt:', 12, 'version', /update/],
    ['adapt:', 'source: inputs/case.ts\nadapt:', 12, 'source', /code/],
    ['adapt:', 'output: { every: 1e-9 }\nadapt:', 12, 'output.every', /longer interval/],
    ['adapt:', 'output: { forces: [botom] }\nadapt:', 12, 'output.forces[0]', /"bottom"/],
    ['adapt:', 'output: { probes: { a: [1] } }\nadapt:', 12, 'output.probes.a', /its y/],
    ['end: 0.2', 'cfl: 0.5', 13, 'time', /when to stop/],
    ['end: 0.2', 'end: 1, cfl: 1, dt: 1', 13, 'time.dt', /one of cfl and dt/],
    ['time:', '---\ntime:', 13, undefined, /one case/],
  ])('%j as %j is placed and explained', async (from, to, line, key, reason) => {
    const fault = await faultOf(parse(CASE.replace(from, to)));
    expect({ line: fault.line, key: fault.key, reason: fault.reason }).toEqual({
      line,
      key,
      reason: expect.stringMatching(reason),
    });
  });

  it('in a formula has a caret under its character', async () => {
    const fault = await faultOf(parse(CASE.replace('-0.001', '"1 + sni(x)"')));
    expect(fault.column).toBe(11);
    expect(fault.message.split('\n')).toEqual([
      'case.yaml:8:11: initial.u: There is no function "sni". Did you mean "sin"?',
      '      u: "1 + sni(x)"',
      '              ^',
    ]);
  });

  it('in a path names the file that is there', async () => {
    const folder = folderWith([
      ['a.yaml', CASE.replace(/box.*/, 'file: chanel.msh')],
      ['channel.msh', ''],
    ]);
    const fault = await faultOf(loadCase(join(folder, 'a.yaml')));
    expect(fault).toMatchObject({ line: 3, key: 'mesh.file', reason: expect.stringContaining('"channel.msh"') });
    await expect(loadCase('duble-mach')).rejects.toThrow('Did you mean "double-mach"?');
  });

  it('in a mesh file is placed at the key that names it, whatever the name', async () => {
    const folder = folderWith([
      ['a.yaml', CASE.replace(/box.*/, 'file: mesh.su2')],
      ['mesh.su2', 'NDIME= 2\nNELEM= x'],
    ]);
    expect(await faultOf(loadCase(join(folder, 'a.yaml')))).toMatchObject({ line: 3, key: 'mesh.file' });
  });

  it('in a domain names its place once', async () => {
    const [outline, hole] = [0, 5].map((x) => `{ name: left, center: [${x}, 0], radius: 1 }`);
    const fault = await faultOf(
      parse(CASE.replace(/box.*/, `domain: { size: 1, outline: ${outline}, holes: [${hole}] }`)),
    );
    expect(fault.message).toMatch(/^case.yaml:3:\d+: mesh.domain.holes\[0\]: This hole, at \(6, 0\), lies outside/);
  });

  it('gets no suggestion that is far off', () => {
    expect(['z', 'banana', ''].map((word) => suggest(word, ['x', 'order', 'boundaries']))).toEqual(['', '', '']);
  });
});

describe('past the limits', () => {
  const laughs = Array.from({ length: 30 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]`);
  it.each([
    ['aliases that multiply', `a0: &a0 [1]\n${laughs.join('\n')}`, /alias/],
    ['merges that multiply', `a0: &a0 {a: 1}\n${laughs.join('\n').replace(/\[.*\]/g, '{ <<: $& }')}`, /alias/],
    ['an alias inside itself', 'a: &a [*a]', /alias/],
    ['a merge inside itself', 'a: &a { <<: *a }', /alias/],
    ['many aliases', `a: &a 1\nb: [${'*a, '.repeat(2000)}]`, /1000 aliases/],
    ['aliases of a long formula', `a: &a ${'1+'.repeat(20_000)}1\nb: [${'*a, '.repeat(100)}]`, /aliases/],
    ['many keys', Array.from({ length: 3000 }, (_, k) => `a${k}: 1\n`).join(''), /2000 keys/],
    ['deep lists', `a: ${'['.repeat(10_000)}${']'.repeat(10_000)}`, /nested/],
    ['a huge file', `${CASE}#${' '.repeat(2_000_000)}`, /characters/],
  ])('%s are refused', async (_, text, reason) => expect((await faultOf(parse(text))).reason).toMatch(reason));
});
