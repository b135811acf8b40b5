import { buildCase } from './build.ts';
import { valueAt, type CaseDocument } from './document.ts';
import type { LoadedCase, Overrides, ReadFile } from './loaded.ts';
import { readYaml } from './yaml.ts';

export interface ParseOptions {
  /** The file's name, for messages. */
  name: string;
  overrides?: Overrides;
  /** Without it the case can refer to no files. */
  readFile?: ReadFile;
}

/** Reads a YAML or JSON case. Such a case never runs code, so a resolved one that needs its source is refused. */
export function readCase(text: string, name: string): CaseDocument {
  const document = readYaml(text, name);
  const notStorable = valueAt(document.data, ['notStorable']);
  if (notStorable) throw document.error(['notStorable'], `This case is not whole: ${String(notStorable)}`, 'key');
  const source = valueAt(document.data, ['source']);
  if (typeof source !== 'string') return document;
  throw document.error(
    ['source'],
    `Parts of this case are code. Run ${source} with the command line, or resume its folder.`,
  );
}

/** Loads a case from YAML or JSON text. Its faults are thrown as `CaseError`. */
export async function parseCase(text: string, { name, ...options }: ParseOptions): Promise<LoadedCase> {
  return buildCase(readCase(text, name), options);
}
