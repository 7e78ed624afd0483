import { fs } from '../base/index.js';
import { messageOf, Misuse } from './exit.js';

/** UTF-16 is known by its byte-order mark, or by the zero bytes that no other text holds. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 1024);
  const count = (wanted: number): number => start.filter((byte) => byte === wanted).length;
  // UTF-16 has a zero byte for each line break. With fewer zeros, this is UTF-8 with a stray NUL.
  if (count(0) < Math.max(2, count(0x0a))) return 'utf-8';
  return start.indexOf(0) % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function bytesOf(file: string): Buffer {
  try {
    return fs.readFileSync(file === '-' ? 0 : file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new Misuse(`There is no file ${file}.`);
    if (code === 'EISDIR') throw new Misuse(`${file} is a folder, not a file.`);
    throw new Misuse(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

/** A file's text, however an editor or a shell saved it, with `\n` for every line ending. */
export function readText(file: string): string {
  const bytes = bytesOf(file);
  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean): string => new TextDecoder(encoding, { fatal }).decode(bytes);
  const refuse = (text: string, at: number): Misuse => {
    const line = text.slice(0, at).split(/\r\n?|\n/).length;
    return new Misuse(`${file}:${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  };
  let text: string;
  try {
    text = decode(true);
  } catch {
    text = decode(false);
    throw refuse(text, text.indexOf('\ufffd'));
  }
  if (text.includes('\0')) throw refuse(text, text.indexOf('\0'));
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}
