import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { makeFolder } from '../../ingest/cache/folder.js';
import { removeIfPossible } from '../../ingest/cache/work-folder.js';

const MOST_FILES = 400;
const CHECKSUM_BYTES = 32;
const OWN_NAME = /^[\da-f]{32}(\.\d+\.tmp)?$/;

const digest = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

function versions(): string {
  const require = createRequire(import.meta.url);
  const packages = ['typescript/package.json', 'ts-node/package.json', '../../../package.json'];
  return [process.version, process.arch, ...packages.map((name) => require(name).version)].join(' ');
}

/** What compiling leaves for the next run. Losing it costs only time, so no fault here is an error. */
export class CompiledFiles {
  readonly #versions = versions();

  constructor(readonly folder: string) {}

  read(key: string): Buffer | undefined {
    try {
      const stored = readFileSync(this.#pathOf(key));
      const content = stored.subarray(CHECKSUM_BYTES);
      // V8 trusts its code cache, and would crash on a damaged one.
      return digest(content).equals(stored.subarray(0, CHECKSUM_BYTES)) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, content: Uint8Array): void {
    const path = this.#pathOf(key);
    const temporary = `${path}.${process.pid}.tmp`;
    try {
      makeFolder(this.folder, 0o700);
      this.#prune();
      writeFileSync(temporary, Buffer.concat([digest(content), content]), { mode: 0o600 });
      renameSync(temporary, path);
    } catch {
      // The next run compiles again. Half a file would keep a full disk full.
      removeIfPossible(temporary);
    }
  }

  #pathOf(key: string): string {
    return join(this.folder, digest(`${this.#versions}\n${key}`).toString('hex', 0, 16));
  }

  #prune(): void {
    const paths = readdirSync(this.folder)
      .filter((name) => OWN_NAME.test(name))
      .map((name) => join(this.folder, name));
    if (paths.length < MOST_FILES) return;
    const oldestFirst = paths.map((path) => ({ path, age: statSync(path).mtimeMs })).sort((a, b) => a.age - b.age);
    for (const { path } of oldestFirst.slice(0, MOST_FILES / 2)) rmSync(path, { force: true });
  }
}
