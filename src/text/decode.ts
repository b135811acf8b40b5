import { InputError } from '../errors.ts';

/** Engines refuse strings not much longer than this. */
const MAX_TEXT_BYTES = 500_000_000;

/** What Windows-1252 has at 0x80 to 0x9f. Some Node versions decode that range as Latin-1 control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Tells UTF-16 by its byte-order mark or, without one, by the zero byte in each ASCII character. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 64);
  const zeros = [0, 0];
  for (let k = 0; k < 2 * pairs; k++) if (bytes[k] === 0) zeros[k & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] <= pairs / 16) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] <= pairs / 16) return 'utf-16be';
  return undefined;
}

/** UTF-8 where the bytes are valid as such, and the Western Windows code page otherwise. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder('windows-1252').decode(bytes);
    return text.replace(/^ï»¿/, '').replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
  }
}

/** The text of a file however it was saved, with `\n` line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array, name: string): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`${name}: the file has ${bytes.length} bytes; a text file may have ${MAX_TEXT_BYTES}.`);
  }
  const wide = utf16Encoding(bytes);
  const text = wide ? new TextDecoder(wide).decode(bytes) : decodeBytes(bytes);
  if (text.includes('\0')) {
    throw new InputError(`${name}: this is not text in UTF-8, UTF-16 or a Windows code page. Save it as UTF-8.`);
  }
  // DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
}
