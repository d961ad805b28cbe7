import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestEffort, stateFolder } from './state-folder.js';
import type { Transcript } from './transcript.js';

const FOLDER = 'unsaved';
const KEPT = 20;
// A running prompt's file is TIME-PID.open. It becomes TIME-PID.lognb once a later prompt finds it left behind.
const openName = /^\d+-(\d+)\.open$/;

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Notebooks of the cells that were not saved when a prompt ended abruptly, newest first. */
export function leftBehind(): string[] {
  const folder = stateFolder(FOLDER);
  const names = readdirSync(folder).filter((name) => name.endsWith('.lognb'));
  return names
    .sort()
    .reverse()
    .map((name) => join(folder, name));
}

/** Keeps the cells on disk as they are entered, so that a crash loses none. */
export class Journal {
  readonly #attempt: ReturnType<typeof bestEffort>;
  #path = '';

  constructor(notice: (message: string) => void) {
    this.#attempt = bestEffort('unsaved cells', notice);
    this.#attempt(() => {
      const folder = stateFolder(FOLDER);
      this.#path = join(folder, `${Date.now()}-${process.pid}`);
      const orphans = readdirSync(folder).filter(
        (name) => openName.test(name) && !isRunning(Number(openName.exec(name)![1])),
      );
      for (const name of orphans) renameSync(join(folder, name), join(folder, name.replace(/open$/, 'lognb')));
      const notebooks = leftBehind();
      for (const path of notebooks.slice(KEPT)) rmSync(path, { force: true });
      if (orphans.length > 0)
        notice(`an earlier prompt left cells unsaved; :recover runs them again, from ${notebooks[0]}`);
    });
  }

  keep(transcript: Transcript): void {
    this.#attempt(() => {
      writeFileSync(`${this.#path}.part`, transcript.notebook(`${this.#path}.lognb`), { mode: 0o600 });
      renameSync(`${this.#path}.part`, `${this.#path}.open`);
    });
  }

  /** The cells were saved, or the user left on purpose. */
  discard(): void {
    this.#attempt(() => rmSync(`${this.#path}.open`, { force: true }));
  }
}
