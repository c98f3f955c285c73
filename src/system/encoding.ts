import { isAscii, isUtf8, transcode } from 'node:buffer';
import iconv from 'iconv-lite';
import { UserError } from './errors.ts';
import { quoted } from './text.ts';

export const MAX_LOG_BYTES = 64 * 1024 * 1024;

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';

export interface TextFile {
  path: string;
  /** Without the byte-order mark; line ends are as the file has them. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

const MARKS: [Encoding, Buffer][] = [
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

/** The one place where bytes become text. Bytes that are no Unicode are read as Windows-1252. */
export function decode(path: string, bytes: Buffer): TextFile {
  refuseOversize(path, bytes.length);
  const [marked, mark] = MARKS.find(([, bom]) => bom.equals(bytes.subarray(0, bom.length))) ?? [];
  const body = bytes.subarray(mark?.length ?? 0);
  const encoding = marked ?? guessEncoding(body);
  const text = encoding === 'utf-8' ? decodeUtf8(body) : iconv.decode(body, encoding, { stripBOM: false });
  return { path, text, encoding, bom: mark !== undefined };
}

/** Applies an edit to a file's text, and returns bytes in the same encoding. Refuses if any would be lost. */
export function editBytes(path: string, bytes: Buffer | undefined, edit: (text?: string) => string): Buffer {
  if (!bytes) return Buffer.from(edit());
  const file = decode(path, bytes);
  const remedy = 'Nothing was changed. Save the file as UTF-8, then try again.';
  if (!encode(file, file.text).equals(bytes)) {
    throw new UserError(`${path} has bytes that are not valid ${file.encoding}.`, remedy);
  }
  const text = edit(file.text);
  if (file.encoding === 'windows-1252') {
    const fits = (char: string) => iconv.decode(iconv.encode(char, file.encoding), file.encoding) === char;
    const unencodable = [...new Set(text)].find((char) => !fits(char));
    if (unencodable)
      throw new UserError(`${path} is in Windows-1252, which cannot encode ${quoted(unencodable)}.`, remedy);
  }
  return encode(file, text);
}

export function refuseOversize(path: string, size: number): void {
  if (size <= MAX_LOG_BYTES) return;
  throw new UserError(
    `${path} is ${Math.ceil(size / 1024 / 1024)} MB, over the limit of ${MAX_LOG_BYTES / 1024 / 1024} MB.`,
    'Move pasted output or old entries to another file.',
  );
}

/** On a long text that is not all ASCII, V8's own decoder is the slower by far. */
function decodeUtf8(bytes: Buffer): string {
  const isWorthIt =
    bytes.length > 65_536 && typeof transcode === 'function' && !isAscii(bytes) && isUtf8(bytes);
  return isWorthIt ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();
}

function encode({ encoding, bom }: TextFile, text: string): Buffer {
  const marked = bom ? `\ufeff${text}` : text;
  return encoding === 'utf-8' ? Buffer.from(marked) : iconv.encode(marked, encoding);
}

function guessEncoding(bytes: Buffer): Encoding {
  // Every log begins with ASCII, so UTF-16 shows as a zero in every other byte.
  if (bytes.length >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  if (bytes.length >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** Whether two files differ in no more than their line ends, which git may have changed. */
export function sameText(a: Buffer, b: Buffer): boolean {
  return a.toString('latin1').replaceAll('\r', '') === b.toString('latin1').replaceAll('\r', '');
}
