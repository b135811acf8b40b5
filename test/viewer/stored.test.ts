import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { writeMesh } from '../../src/meshing/formats/write.ts';
import { writeVtu } from '../../src/meshing/formats/vtu-writer.ts';
import { boxMesh } from '../../src/meshing/generate/box.ts';
import type { Scene } from '../../viewer/scene.ts';
import { Session } from '../../viewer/session.ts';
import type { FileRef } from '../../viewer/sources/files.ts';
import type { Source } from '../../viewer/sources/source.ts';
import { FileSeries, RunFolder } from '../../viewer/sources/stored.ts';
import { Store } from '../../viewer/state.ts';
import { scratch } from '../run/helpers.ts';
import { writeMadeRun } from './made-run.ts';
import { until, useWorkers } from './workers.ts';

const workers = useWorkers();
const folder = writeMadeRun(scratch()('run'), [
  [2, 1],
  [3, 1],
]);
const blob = (bytes: Uint8Array | string): Blob => new Blob([bytes as BlobPart]);
const RUN = new Map<string, FileRef>(readdirSync(folder).map((name) => [name, blob(readFileSync(join(folder, name)))]));

function show(source: Source): Session {
  const session = new Session(source, new Store({}));
  onTestFinished(() => session.close());
  session.update();
  return session;
}

const follow = (files: Map<string, FileRef>): Session =>
  show(new RunFolder('run', async () => files, { follow: true }));

describe('a frame that failed to load', () => {
  it.each([
    ['Try again', (session: Session) => session.retry()],
    ['the next visit', (session: Session) => (session.goTo(0), until(() => session.scene).then(() => session.goTo(1)))],
  ])('loads on %s', async (_, again) => {
    const fetch = vi.fn(async () => new Response(RUN.get('frame-1.vtu')));
    fetch.mockResolvedValueOnce(new Response('', { status: 500 }));
    vi.stubGlobal('fetch', fetch);
    const frames = new Map<string, FileRef>([
      ['0.vtu', RUN.get('frame-0.vtu')!],
      ['1.vtu', 'data/1.vtu'],
    ]);
    const session = show(new FileSeries('frames', frames));
    expect((await until(() => session.failure))!.message).toBe('1.vtu cannot be read: the server answered 500.');
    await again(session);
    await until(() => session.scene?.grid.time === 1);
    expect(session.failure).toBeUndefined();
  });
});

describe('a run folder', () => {
  it.each(['{ "status": "fin', '[]', 'null', ''])('with the summary %j says that it is damaged', async (summary) => {
    const session = follow(new Map(RUN).set('summary.json', blob(summary)));
    await until(() => session.source.status && session.scene);
    expect(session.source.status).toMatchObject({ label: 'summary damaged', tone: 'bad' });
  });

  it('says that the server has stopped, and is shown once it is back', async () => {
    workers.served = false;
    const session = follow(RUN);
    expect((await until(() => session.source.status))!.label).toBe('disconnected');
    workers.served = true;
    await until(() => session.scene);
    expect(session.source.status!.label).toBe('following');
  });
});

describe('a frame in pieces', () => {
  const piece = (from: number): Blob =>
    blob(
      writeVtu(boxMesh({ x: [from, from + 1], y: [0, 1], cells: [2, 1] }), { rho: Float64Array.of(from, from + 0.5) }),
    );
  const index =
    '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="f/0.vtu"/><Piece Source="f/1.vtu"/></PUnstructuredGrid></VTKFile>';
  const files = new Map([
    ['f.pvtu', blob(index)],
    ['f/0.vtu', piece(1)],
  ]);

  it('is shown as one mesh, with no boundary between them', async () => {
    const session = show(new FileSeries('frames', new Map(files).set('f/1.vtu', piece(2))));
    const { grid, field } = (await until(() => session.scene))!;
    expect([session.source.frames.length, grid.mesh.points.length / 2]).toEqual([1, 10]);
    expect([...field.values]).toEqual([1, 1.5, 2, 2.5]);
  });

  it('names a piece that is missing', async () => {
    const session = show(new FileSeries('frames', files));
    expect((await until(() => session.failure))!.message).toContain('names the piece f/1.vtu');
  });
});

describe('a tagged VTU mesh', () => {
  const mesh = boxMesh({ x: [0, 2], y: [0, 1], cells: [2, 1] });
  async function sceneOf(bytes: Uint8Array): Promise<Scene> {
    const session = show(new FileSeries('mesh', new Map([['mesh.vtu', blob(bytes)]])));
    await until(() => session.scene ?? session.failure);
    return session.scene!;
  }
  const names = ({ boundaries }: Scene): string[] => boundaries.map(({ name }) => name);

  it('shows its boundaries by name', async () => {
    const scene = await sceneOf(writeMesh(mesh, 'vtu'));
    expect([scene.labelled, names(scene)]).toEqual([true, ['left', 'right', 'bottom', 'top']]);
  });

  it('shows them also if it has other cell data, as meshio writes it', async () => {
    const scene = await sceneOf(readFileSync('test/fixtures/meshes/sample-meshio-lzma.vtu'));
    expect([scene.labelled, names(scene), scene.field.name]).toEqual([true, ['1'], 'gmsh:physical']);
  });

  it('gives each tag of its cells a colour', async () => {
    const { field } = await sceneOf(writeVtu(mesh, { 'gmsh:geometrical': Float64Array.of(70, 3) }, {}));
    expect([field.categories, [...field.values]]).toEqual([
      ['3', '70'],
      [1, 0],
    ]);
  });
});
