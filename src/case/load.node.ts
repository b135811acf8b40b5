import { existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../errors.ts';
import type { AnyMeshData } from '../mesh/mesh-data.ts';
import { usableMemory } from '../runtime/resources.node.ts';
import { type Room, roomFor } from '../solver/limits.ts';
import type { SteadyMethod } from '../solver/problem.ts';
import { decodeText } from '../text/decode.ts';
import { suggest } from '../text/suggest.ts';
import { buildCase, buildCaseMesh, codeAt, type BuildOptions, type Source } from './build.ts';
import { findFile, foamFolderAt, namesIn, readInput, runFolderAt } from './disk.node.ts';
import { CaseDocument, isSection, type Path, type Section, valueAt } from './document.ts';
import { exampleFile, examplePaths, findExample } from './examples.node.ts';
import type { FileAccess } from './files.ts';
import type { CaseInput } from './input.ts';
import { type LoadedCase, MODULE_FILE, type Overrides } from './loaded.ts';
import { readCase } from './parse.ts';
import { CODE } from './resolve.ts';
import { STORED_CASE } from './store.ts';
import { readYaml } from './yaml.ts';

export interface LoadOptions {
  overrides?: Overrides;
  /** With false, the run that a stored case started from need not be there. */
  needsStart?: boolean;
  /** For a steady case that names none. */
  steadyMethod?: SteadyMethod;
  /** By default, this machine's. */
  room?: Room;
}

const machineRoom = (): Room => roomFor('auto', usableMemory());

/** Paths are relative to the case. One that an override gives may also be relative to the working folder. */
function accessFrom(folder: string, overrides: Overrides = []): FileAccess {
  const overridden = JSON.stringify(Object.values(overrides), (_, value) => (ArrayBuffer.isView(value) ? 0 : value));
  const located = (path: string): string => {
    const shipped = exampleFile(path);
    if (shipped) return shipped;
    const beside = isAbsolute(path) ? path : join(folder, path);
    const isTyped = !findFile(beside) && overridden.includes(basename(path)) && findFile(path);
    return isTyped ? path : beside;
  };
  return {
    readFile: (path) => readInput(located(path), 'Paths are relative to the case file.'),
    foamFolder: (path) => foamFolderAt(located(path)),
    runFolder: (path) => runFolderAt(located(path)),
  };
}

/** A file wins over an example of the same name, and an example over a folder, which may hold its results. */
function findCase(name: string): string {
  const path = findFile(name);
  if (path !== undefined && !statSync(path).isDirectory()) return path;
  const example = findExample(name);
  if (example) return example;
  if (path !== undefined) {
    const isRun = existsSync(join(path, STORED_CASE));
    throw new InputError(
      `${name} is a folder. Name a case file${isRun ? `, such as ${join(name, STORED_CASE)}` : ''}.`,
    );
  }
  const near = [...namesIn(dirname(name)).filter((file) => /\.(ya?ml|json|ts)$/i.test(file)), ...examplePaths().keys()];
  throw new InputError(
    `There is no case file or example "${name}".${suggest(basename(name), near)} "shockmesh examples" lists the examples.`,
  );
}

async function importModule(path: string): Promise<{ document: CaseDocument; source: Source }> {
  readInput(path, 'Restore it.');
  const { importCase } = await import('./typescript.node.ts');
  return importCase(path);
}

async function open(
  input: string | CaseInput,
  { overrides, steadyMethod, room = machineRoom() }: LoadOptions,
): Promise<[CaseDocument, BuildOptions]> {
  if (typeof input !== 'string')
    return [new CaseDocument('case', input), { overrides, steadyMethod, room, ...accessFrom('.') }];
  const path = findCase(input);
  const options = { overrides, steadyMethod, room, ...accessFrom(dirname(path), overrides) };
  if (!MODULE_FILE.test(path)) return [readCase(decodeText(readInput(path, ''), path), path), options];
  const { document, source } = await importModule(path);
  return [document, { ...options, source }];
}

/** Loads a `.yaml`, `.json` or `.ts` file, an example by its name, or a case given as an object. */
export async function loadCase(input: string | CaseInput, options: LoadOptions = {}): Promise<LoadedCase> {
  const loaded = await buildCase(...(await open(input, options)));
  return typeof input === 'string' ? { ...loaded, origin: { source: input, ...options } } : loaded;
}

/** Loads the mesh alone; the case need have no other section. */
export async function loadCaseMesh(input: string | CaseInput, options: LoadOptions = {}): Promise<AnyMeshData> {
  return buildCaseMesh(...(await open(input, options)));
}

function withCode(value: unknown, path: Path, source: Source): unknown {
  if (value === CODE) return codeAt(source.data, path);
  if (Array.isArray(value)) return value.map((item, k) => withCode(item, [...path, k], source));
  if (!isSection(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withCode(item, [...path, key], source)]));
}

/** A stored case names every option of the version that ran it, so that version lacked any that it leaves out. */
function asItRan(document: CaseDocument): CaseDocument {
  const { data } = document;
  if (!isSection(data)) return document;
  const adapt = isSection(data.adapt) && { adapt: { weakJump: 0, ...data.adapt } };
  const isWater = valueAt(data, ['equations', 'type']) === 'shallow-water';
  const output = isWater && isSection(data.output) && { output: { floodMaps: false, ...data.output } };
  const mesh = isSection(data.mesh) && { mesh: { curved: 'none', ...data.mesh } };
  document.data = { ...data, ...mesh, ...adapt, ...output };
  return document;
}

/** Loads what `storedFiles` put in a run folder. If parts of the case are code, this runs its stored source. */
export async function loadStoredCase(folder: string, options: LoadOptions = {}): Promise<LoadedCase> {
  return { ...(await buildStoredCase(folder, options)), origin: { folder, ...options } };
}

async function buildStoredCase(
  folder: string,
  { overrides, needsStart, room = machineRoom() }: LoadOptions,
): Promise<LoadedCase> {
  const path = join(folder, STORED_CASE);
  const text = decodeText(readInput(path, 'Name a folder that "shockmesh run" wrote.'), path);
  const document = readYaml(text, path);
  // Also where an override replaces the whole of time.steady. Before there was a choice, every steady run was explicit.
  const stored = valueAt(document.data, ['time', 'steady']);
  const steadyMethod = stored && valueAt(stored, ['method']) !== 'implicit' ? ('explicit' as const) : undefined;
  const options = { overrides, needsStart, steadyMethod, room, ...accessFrom(folder, overrides) };
  const { source: module, ...data } = isSection(document.data) ? document.data : ({} as Section);
  if (typeof module !== 'string' || data.notStorable) return buildCase(asItRan(readCase(text, path)), options);
  const { source } = await importModule(join(folder, module));
  document.data = withCode(data, [], source);
  return buildCase(asItRan(document), { ...options, source });
}
