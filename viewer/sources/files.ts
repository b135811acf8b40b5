import { InputError } from '../../src/errors.ts';
import { decodeText } from '../../src/text/decode.ts';

/** A URL, or a file that the user gave. A URL from our server changes when its file does. */
export type FileRef = string | Blob;

/** By path, with forward slashes. */
export type Files = ReadonlyMap<string, FileRef>;

/** A folder that need not be able to list itself. */
export type Folder = Pick<Files, 'get'>;

export async function readBytes(file: FileRef, name: string): Promise<Uint8Array> {
  try {
    const body = typeof file === 'string' ? await fetch(file) : file;
    if (body instanceof Response && !body.ok) throw new Error(`the server answered ${body.status}`);
    return new Uint8Array(await body.arrayBuffer());
  } catch (error) {
    throw new InputError(`${name} cannot be read: ${(error as Error).message}.`);
  }
}

export async function readText(file: FileRef, name: string): Promise<string> {
  return decodeText(await readBytes(file, name), name);
}
