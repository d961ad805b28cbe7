import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';
import { UsageError } from '../../plan/errors.js';

const iconv = (): typeof iconvLite => createRequire(import.meta.url)('iconv-lite') as typeof iconvLite;

const marks = { fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be', efbbbf: undefined };

/** Which bytes are zero in the first four of ASCII text. */
const zeroPatterns = { '0111': 'utf-32le', '1110': 'utf-32be', '0101': 'utf-16le', '1010': 'utf-16be' };

export function checkEncoding(name: string): void {
  if (iconv().encodingExists(name) && !/^(base64|hex)$/i.test(name)) return;
  throw new UsageError(`unknown encoding '${name}'; give one such as utf-8, utf-16le, windows-1251 or shift_jis`);
}

/** The encoding of a file that begins with `start`, or undefined for UTF-8. A byte-order mark outranks `given`. */
export function encodingOf(start: Buffer, given?: string): string | undefined {
  const hex = start.toString('hex', 0, 4);
  for (const [mark, encoding] of Object.entries(marks)) if (hex.startsWith(mark)) return encoding;
  if (given) return /^utf-?8$/i.test(given) ? undefined : given;
  const quads = Math.min(256, start.length >> 2);
  const zeros = Array.from({ length: quads }, (_, quad) => [0, 1, 2, 3].map((at) => +!start[4 * quad + at]).join(''));
  const fits = (pattern: string): boolean => zeros.filter((found) => found === pattern).length > quads / 2;
  return Object.entries(zeroPatterns).find(([pattern]) => fits(pattern))?.[1];
}

/** In these, the meaning of a line's bytes depends on those before it: by a shift, or a guess at the byte order. */
const STATEFUL = /utf7|^(utf16|utf32|ucs4)$/;
const MOST_UNDECODED = 1 << 16;

export interface DecodingState {
  /** The bytes after the last line end, as Latin-1. They may stop in the middle of a character. */
  undecoded?: string;
  /** Whether the decoder knows more than this, so that no other can take over from it. */
  midway?: boolean;
}

/** Turns the chunks of a file into UTF-8, by whole lines. It is called once more, with no chunk, at the end. */
export function transcoder(encoding: string, state: DecodingState): (chunk?: Buffer) => Buffer {
  const decoder = iconv().getDecoder(encoding, { stripBOM: false });
  const lineEnds = ['\n', '\r'].map((end) => iconv().encode(end, encoding, { addBOM: false }));
  const width = lineEnds[0].length;
  const isStateful = STATEFUL.test(encoding.toLowerCase().replace(/[^a-z\d]/g, ''));

  return (chunk) => {
    const bytes = Buffer.concat([Buffer.from(state.undecoded ?? '', 'latin1'), chunk ?? Buffer.alloc(0)]);
    const whole = bytes.length - (bytes.length % width);
    const endsLine = (at: number): boolean => lineEnds.some((end) => end.compare(bytes, at - width, at) === 0);
    const least = Math.max(0, whole - MOST_UNDECODED);
    let cut = chunk ? whole : bytes.length;
    while (chunk && cut > least && !endsLine(cut)) cut -= width;
    if (cut > 0) state.midway = isStateful || cut < width || !endsLine(cut);
    state.undecoded = bytes.toString('latin1', cut);
    return Buffer.from(decoder.write(bytes.subarray(0, cut)) + (chunk ? '' : (decoder.end() ?? '')));
  };
}

/** Windows-1252 from 0x80 to 0x9F. Above that it is Latin-1. */
export const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** In bytes read as Latin-1: a well-formed UTF-8 sequence (the group), or else one byte outside ASCII. */
export const NOT_ASCII =
  /((?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf])|[\x80-\xff]/g;

/** Reads UTF-8, and each byte that is no part of it as Windows-1252. */
export class LenientDecoder {
  usedFallback = false;

  decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (isUtf8(bytes)) return bytes.toString('utf8');
    this.usedFallback = true;
    return bytes
      .toString('latin1')
      .replace(NOT_ASCII, (byte, sequence?: string) =>
        sequence ? Buffer.from(sequence, 'latin1').toString('utf8') : (WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte),
      );
  }
}
