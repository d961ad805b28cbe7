import { constants, createReadStream, createWriteStream, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InterruptedError, LognbError } from '../../plan/errors.js';
import { temporaryFolder } from '../cache/work-folder.js';
import { errorCode, unreadable, unwritable } from '../failures.js';
import type { Watcher } from '../options.js';

/** A pipe gives its bytes once, so opening it again must find the same copy. */
const copies = new Map<string, Promise<string>>();

function open(name: string): Readable {
  if (name === '-' || name === '/dev/stdin') {
    if (process.stdin.isTTY) throw new LognbError(`nothing is piped in; use '-' as in: zcat access.log.gz | lognb -`);
    return process.stdin;
  }
  if (!statSync(name).isFIFO() || process.platform !== 'linux') return createReadStream(name);
  // Waiting in a blocking call could not be interrupted, and would keep the process from ending. Only Linux tells a
  // pipe that has no writer yet from one whose writer has finished.
  const fd = openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}

async function copy(name: string, { signal }: Watcher): Promise<string> {
  const folder = temporaryFolder();
  const path = folder.newFile('input');
  try {
    await pipeline(open(name), createWriteStream(path, { mode: 0o600 }), { signal });
    return path;
  } catch (error) {
    if (signal.aborted) throw new InterruptedError();
    throw ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error))
      ? unwritable(folder.path, error)
      : unreadable(name, error);
  }
}

/** Copies standard input or a pipe to a file that lasts as long as the process, and gives that file's path. */
export function spool(name: string, watcher: Watcher): Promise<string> {
  if (!copies.has(name)) copies.set(name, copy(name, watcher));
  return copies.get(name)!;
}
