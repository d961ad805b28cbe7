import { lstatSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { DAY } from '../../plan/zone.js';
import { errorCode, unwritable } from '../failures.js';
import { makeFolder } from './folder.js';

const NAME = /^lognb-work-(\d+)-(\d+)-\w{6}$/;
/** Whether a process on another machine still runs cannot be asked. */
const ABANDONED_AFTER = 30 * DAY;
const machine = String(crc32(hostname()));

const byParent = new Map<string, WorkFolder>();

export const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** The work folders that killed processes left in `parent`. */
export function abandonedIn(parent: string): string[] {
  return readdirSync(parent).flatMap((name) => {
    const [, owner, pid] = NAME.exec(name) ?? [];
    const stats = owner ? lstatSync(join(parent, name), { throwIfNoEntry: false }) : undefined;
    if (!stats || stats.uid !== (process.getuid?.() ?? stats.uid)) return [];
    const abandoned = owner === machine ? !isRunning(Number(pid)) : Date.now() - stats.mtimeMs > ABANDONED_AFTER;
    return abandoned ? [join(parent, name)] : [];
  });
}

/**
 * This process's own folder, removed when it exits. Segments are written here and queried here. The cache holds
 * second links to them, so nothing that another process does to the cache takes a segment away from this one.
 */
export class WorkFolder {
  readonly path: string;
  #files = 0;

  /** Throws the system's error if `parent` cannot be written to. */
  static in(parent: string): WorkFolder {
    let folder = byParent.get(parent);
    if (!folder || !lstatSync(folder.path, { throwIfNoEntry: false }))
      byParent.set(parent, (folder = new this(parent)));
    return folder;
  }

  private constructor(parent: string) {
    makeFolder(parent, 0o700);
    this.path = mkdtempSync(join(parent, `lognb-work-${machine}-${process.pid}-`));
    if (byParent.size === 0) process.once('exit', () => byParent.forEach(({ path }) => removeIfPossible(path)));
    abandonedIn(parent).forEach(removeIfPossible);
  }

  /** A path that no file has yet. Its last part is unique among all work folders. */
  newFile(kind: string): string {
    return join(this.path, `${this.path.slice(-6)}-${process.pid}-${this.#files++}-${kind}`);
  }
}

export function removeIfPossible(path: string): void {
  try {
    remove(path);
  } catch {
    // Windows keeps a file that is open. A later process will sweep it up.
  }
}

export function temporaryFolder(): WorkFolder {
  try {
    return WorkFolder.in(tmpdir());
  } catch (error) {
    throw unwritable(tmpdir(), error);
  }
}
