import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Cell } from '../kernel/cell.js';
import { LognbError } from '../plan/errors.js';
import { notebookText, parseNotebook, type NotebookCell } from './format.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

export interface Notebook {
  readonly path: string;
  readonly cells: readonly NotebookCell[];
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
}

const BOM = '\ufeff';

/** Without a mark, UTF-16 shows in the zero byte of its first character, as code begins with ASCII. */
function encodingOf([first, second]: Buffer): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

function textOf(bytes: Buffer, encoding: Encoding): string | undefined {
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

export function decodeNotebook(bytes: Buffer, path: string): Notebook {
  const encoding = encodingOf(bytes);
  const text = textOf(bytes, encoding);
  if (text === undefined && (encoding !== 'utf-8' || bytes.includes(0))) {
    throw new LognbError(
      `${path} is not a notebook: it is not UTF-8 or UTF-16 text; give the notebook before the logs`,
    );
  }
  if (text === undefined) {
    const lines = bytes.toString('latin1').split(/\r\n|\r|\n/);
    const line = lines.findIndex((each) => !isUtf8(Buffer.from(each, 'latin1'))) + 1;
    throw new LognbError(`${path}:${line}: this line is not UTF-8; save the notebook as UTF-8`);
  }
  const byteOrderMark = text.startsWith(BOM);
  return { path, cells: parseNotebook(text.slice(Number(byteOrderMark))), encoding, byteOrderMark };
}

/** The very bytes that the notebook was decoded from. */
export function encodeNotebook({ cells, encoding, byteOrderMark }: Notebook): Buffer {
  const bytes = Buffer.from(
    (byteOrderMark ? BOM : '') + notebookText(cells),
    encoding === 'utf-8' ? 'utf8' : 'utf16le',
  );
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

const reasons: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file; check the path',
  EISDIR: 'it is a folder; name a .lognb file',
  EACCES: 'permission is denied; check who may read it',
};

export function readNotebook(path: string): Notebook {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new LognbError(`cannot read the notebook ${path}: ${reasons[code] ?? message}`);
  }
  return decodeNotebook(bytes, path);
}

/** A notebook's cell as the kernel takes it. */
export function runnable({ path }: Notebook, { body, line }: NotebookCell): Cell {
  return { source: body, file: path, line, folder: dirname(resolve(path)) };
}
