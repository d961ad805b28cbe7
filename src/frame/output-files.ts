import { randomUUID } from 'node:crypto';
import { rmSync, type Stats } from 'node:fs';
import { chmod, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { makeFolder } from '../ingest/cache/folder.js';
import { LognbError } from '../plan/errors.js';

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

const causes: Readonly<Record<string, string>> = {
  EACCES: 'permission denied; choose another folder',
  EPERM: 'permission denied; choose another folder',
  EROFS: 'the disk is read-only; choose another folder',
  ENOSPC: 'the disk is full; free some space or choose another disk',
  ENOTDIR: 'a part of that path is a file; choose another path',
  EEXIST: 'a part of that path is a file; choose another path',
};

/** Writes the user's files: whole or not at all, and never over a log. */
export class OutputFiles {
  private readonly logLists: (() => Promise<readonly string[]>)[] = [];

  constructor(private readonly folder = '.') {}

  /** The list is asked for only when a file is about to be replaced. */
  protect(paths: () => Promise<readonly string[]>): void {
    const folder = process.cwd();
    this.logLists.push(async () => (await paths()).map((path) => resolve(folder, path)));
  }

  /** `write` fills a temporary file, which then takes the target's place. Resolves to the target's path. */
  async write(path: string, write: (temporaryPath: string) => Promise<void>): Promise<string> {
    const named = resolve(this.folder, path);
    const target = await realpath(named).catch(() => named);
    const existing = await statOf(target);
    if (existing && !existing.isFile())
      throw new LognbError(`cannot write ${path}: it is not a file; choose another name`);
    if (existing && (await this.isLog(existing))) {
      throw new LognbError(`will not overwrite ${path}: it is one of the loaded logs; choose another name`);
    }
    const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomUUID()}.part`);
    const discard = (): void => {
      try {
        rmSync(temporary);
      } catch {
        // It was renamed, or never made.
      }
    };
    process.once('exit', discard);
    try {
      makeFolder(dirname(target));
      await writeFile(temporary, '', { mode: existing ? 0o600 : 0o666 });
      await write(temporary);
      if (existing) await chmod(temporary, existing.mode);
      await rename(temporary, target);
      return named;
    } catch (failure) {
      const { code = '', syscall, message } = failure as NodeJS.ErrnoException;
      throw syscall ? new LognbError(`cannot write ${path}: ${causes[code] ?? message}`) : failure;
    } finally {
      process.off('exit', discard);
      discard();
    }
  }

  private async isLog({ dev, ino }: Stats): Promise<boolean> {
    const paths = (await Promise.all(this.logLists.map((list) => list()))).flat();
    return (await Promise.all(paths.map(statOf))).some((log) => log?.dev === dev && log.ino === ino);
  }
}
