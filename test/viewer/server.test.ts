import { appendFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request, type IncomingHttpHeaders, type RequestOptions } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../src/errors.ts';
import type { Target } from '../../src/serve/protocol.ts';
import { serve } from '../../src/serve/server.ts';
import { findSubject } from '../../src/serve/subject.ts';

const root = mkdtempSync(join(tmpdir(), 'shockmesh-serve-'));
const pages = join(root, 'pages');
afterAll(() => rmSync(root, { recursive: true }));

const CASE_DATA = `equations: { type: 'burgers' }, mesh: { box: { x: [0, 1], cells: 4 } }, boundaries: { default: 'outflow' }, time: { end: 1 }`;
const FILES = {
  'pages/index.html': 'the page',
  'pages/assets/app.js': 'the script',
  'private.txt': 'private',
  'runs/a run é/solution.pvd': 'the series',
  'runs/a run é/history.csv': 'step\n',
  'runs/a run é/frame #1.vtu': 'a frame',
  'runs/a run é/inputs/wing.msh': 'a mesh',
  'runs/a run é/notes.txt': 'private',
  'cases/wing.yaml': 'mesh:\n  file: ../meshes/wing.msh\ninitial: [unfinished',
  'cases/other.yaml': 'private',
  'cases/data.ts': `export default { ${CASE_DATA}, initial: { u: 'x' } };`,
  'cases/code.ts': `export default { ${CASE_DATA}, initial: { u: (x: number) => x } };`,
  'meshes/wing.msh': 'a mesh',
  'meshes/other.msh': 'private',
};
for (const [path, content] of Object.entries(FILES)) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}
symlinkSync(join(root, 'private.txt'), join(root, 'runs/a run é/link.vtu'));

interface Reply {
  status?: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** `get` sends its path as it is, which `fetch` would not. */
async function start(what?: string) {
  const server = await serve(await findSubject(what && join(root, what)), { port: 0, pages });
  onTestFinished(server.close);
  const get = (path: string, options: RequestOptions = {}): Promise<Reply> =>
    new Promise((resolve, reject) => {
      const sent = request(server.url, { path: path.replace(/^\./, ''), ...options }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
      );
      sent.on('error', reject).end();
    });
  const target = async (): Promise<Target> => JSON.parse((await get('/target.json')).body);
  return { url: new URL(server.url), get, target };
}

describe('the server', () => {
  it('sends a large file whole', async () => {
    const content = Array.from({ length: 300_000 }, (_, k) => k).join();
    writeFileSync(join(root, 'meshes/large.msh'), content);
    const { get, target } = await start('meshes/large.msh');
    expect((await get((await target()).files['large.msh'])).body === content).toBe(true);
  });

  it('serves the page on loopback, isolated so that it may use threads', async () => {
    const { url, get, target } = await start();
    expect(url.hostname).toBe('127.0.0.1');
    expect(await get('/')).toMatchObject({
      body: 'the page',
      headers: { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' },
    });
    expect((await get('/assets/app.js')).headers['content-type']).toContain('javascript');
    expect(await target()).toMatchObject({ kind: 'gallery', files: {} });
  });

  it('answers to its own names only, and only reads', async () => {
    const { url, get } = await start('runs/a run é');
    const statusFor = async (host: string) => (await get('/target.json', { headers: { host } })).status;
    for (const host of [url.host, 'localhost:9000']) expect(await statusFor(host)).toBe(200);
    for (const host of ['example.test', `localhost.example.test:${url.port}`]) expect(await statusFor(host)).toBe(403);
    expect((await get('/data/history.csv', { method: 'PUT' })).status).toBe(405);
  });

  it("serves a run's own files and nothing else", async () => {
    const { get, target } = await start('runs/a run é');
    const { kind, name, files } = await target();
    expect([kind, name]).toEqual(['run', 'a run é']);
    expect(Object.keys(files).sort()).toEqual(['frame #1.vtu', 'history.csv', 'inputs/wing.msh', 'solution.pvd']);
    expect(await get(files['frame #1.vtu'])).toMatchObject({
      body: 'a frame',
      headers: { 'content-type': 'application/octet-stream' },
    });
    const outside = ['notes.txt', 'link.vtu', '../../private.txt', '..%2F..%2Fprivate.txt', '%', ''];
    for (const path of [...outside.map((file) => `/data/${file}`), '/../private.txt', '/assets']) {
      expect((await get(path)).status, path).toBe(404);
    }
  });

  it('gives a file a new URL when it changes', async () => {
    const { target } = await start('runs/a run é/solution.pvd');
    const before = (await target()).files;
    appendFileSync(join(root, 'runs/a run é/history.csv'), '1\n');
    const after = (await target()).files;
    expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual(['history.csv']);
  });

  it('serves a case, valid or not, with the files that it names', async () => {
    const { get, target } = await start('cases/wing.yaml');
    const { kind, files } = await target();
    expect([kind, ...Object.keys(files)]).toEqual(['case', '../meshes/wing.msh', 'wing.yaml']);
    expect((await get(files['../meshes/wing.msh'])).body).toBe('a mesh');
    for (const path of ['other.yaml', '..%2Fmeshes%2Fother.msh']) expect((await get(`/data/${path}`)).status).toBe(404);
  });

  it('says so if its port is taken, or if the viewer is not built', async () => {
    const { url } = await start();
    const subject = await findSubject();
    await expect(serve(subject, { port: Number(url.port), pages })).rejects.toThrow(/is in use.*--port/);
    await expect(serve(subject, { port: 0, pages: root })).rejects.toThrow(/npm run build/);
  });
});

describe('what to show', () => {
  it('may be an example, a mesh, or a TypeScript case', async () => {
    expect(await findSubject('double-mach')).toMatchObject({ example: 'double-mach' });
    expect(await findSubject(join(root, 'meshes/wing.msh'))).toMatchObject({ kind: 'mesh', name: 'wing.msh' });
    expect(await findSubject(join(root, 'cases/data.ts'))).toMatchObject({ kind: 'case' });
    expect(await findSubject(join(root, 'cases/code.ts'))).toMatchObject({
      kind: 'mesh',
      notice: expect.stringContaining('mesh alone'),
    });
  });

  it('is refused with a suggestion', async () => {
    await expect(findSubject('double-mash')).rejects.toThrow(/Did you mean "double-mach"/);
    await expect(findSubject(join(root, 'runs'))).rejects.toThrow(/not a run folder.*Did you mean .*a run é/);
    await expect(findSubject(join(root, 'meshes'))).rejects.toThrow(InputError);
  });
});
