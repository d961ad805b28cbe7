import { appendFileSync, chmodSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withoutSecrets } from '../kernel/secrets.js';
import { bestEffort, stateFolder } from './state-folder.js';

const KEPT = 5000;
const PRIVATE = { mode: 0o600 };

function entryOf(line: string): string[] {
  try {
    const entry: unknown = JSON.parse(line);
    return typeof entry === 'string' ? [entry] : [];
  } catch {
    return [];
  }
}

// The line feed comes first, so that a line cut short by a crash does not spoil the next.
const lineOf = (entry: string): string => `\n${JSON.stringify(entry)}`;

/** What was entered, in this run and earlier ones. The file is appended to, so several prompts can share it. */
export class History {
  newestFirst: string[] = [];
  readonly #attempt: ReturnType<typeof bestEffort>;
  #path = '';

  constructor(notice: (message: string) => void) {
    this.#attempt = bestEffort('history', notice);
    this.#attempt(() => this.#load());
  }

  add(typed: string): void {
    const entry = withoutSecrets(typed);
    if (entry.trim() === '' || entry === this.newestFirst[0]) return;
    this.newestFirst.unshift(entry);
    this.#attempt(() => appendFileSync(this.#path, lineOf(entry), PRIVATE));
  }

  #load(): void {
    this.#path = join(stateFolder(), 'history');
    appendFileSync(this.#path, '', PRIVATE);
    chmodSync(this.#path, PRIVATE.mode);
    const entries = readFileSync(this.#path, 'utf8').split('\n').flatMap(entryOf);
    this.newestFirst = entries.slice(-KEPT).reverse();
    if (entries.length < 2 * KEPT) return;
    const temporary = `${this.#path}.${process.pid}`;
    writeFileSync(temporary, entries.slice(-KEPT).map(lineOf).join(''), PRIVATE);
    renameSync(temporary, this.#path);
  }
}
