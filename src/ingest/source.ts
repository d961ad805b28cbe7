import { appendFileSync, statSync } from 'node:fs';
import { withFile } from './bytes/file.js';
import { isPlain } from './bytes/storage.js';
import type { Entry, Manifest } from './cache/entry.js';
import type { Store } from './cache/store.js';
import type { WorkFolder } from './cache/work-folder.js';
import { ChangedError, unwritable } from './failures.js';
import { MAX_COLUMNS } from './formats/limits.js';
import type { FormatSpec } from './formats/spec.js';
import type { ReadOptions } from './options.js';
import type { Input } from './paths/resolve.js';
import type { Piece, Task } from './pieces/piece.js';
import { rangesOf } from './pieces/ranges.js';
import type { Probe } from './probe.js';

/** File times move in steps of up to two seconds, so a change this soon after another may leave them as they were. */
const CLOCK_STEP = 2000;
/** A log that is reopened as it grows gains a small piece each time. So many in a row are read again as one. */
const SMALL_PIECES = { count: 16, bytes: 1 << 20 };

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Those of the cached pieces, from the first, that were read as the file is to be read now. */
function readAlike({ probe: then, pieces }: Manifest, now: Probe): readonly Piece[] {
  if (then.kind !== 'lines' || now.kind !== 'lines' || !same(then.storage, now.storage)) return [];
  if (same(then.spec, now.spec)) return pieces;
  // An append at New Year raises the last year that a time may be in. That moves only times that were held back.
  const [before, lastYear] = [then.spec?.times.lastYear, now.spec?.times.lastYear];
  if (before === undefined || lastYear === undefined || lastYear < before) return [];
  if (!same({ ...then.spec, times: { ...then.spec!.times, lastYear } }, now.spec)) return [];
  return pieces.filter(({ carry }) => carry?.parser && !Object.values(carry.parser.years).some((of) => of.heldBack));
}

const specs = new Map<string, FormatSpec>();

/** Files of one format get one object, which is then copied to each thread once, and prepared there once. */
function shared(spec: FormatSpec): FormatSpec {
  const key = JSON.stringify(spec);
  return specs.get(key) ?? specs.set(key, spec).get(key)!;
}

async function writeSample(work: WorkFolder): Promise<string> {
  const { sampleLog } = await import('./sample/index.js');
  const path = work.newFile('sample');
  try {
    for (const lines of sampleLog()) appendFileSync(path, lines);
  } catch (error) {
    throw unwritable(work.path, error);
  }
  return path;
}

/** One file on its way through a load: what it is, which pieces the cache still has, and what is left to read. */
export class Source {
  readonly pieces: Piece[] = [];
  private hadTasks = false;

  private constructor(
    readonly input: Input,
    private readonly reading: { work: WorkFolder; strict: boolean },
    private readonly entry: Entry | undefined,
    private readonly found: Omit<Manifest, 'file' | 'pieces'>,
    /** Whether the cached pieces are known to be current without reading the file. */
    private readonly unchanged: boolean,
  ) {}

  static async examine(input: Input, store: Store, options: ReadOptions, asText: boolean): Promise<Source> {
    const reading = { work: store.work, strict: options.strict ?? false };
    const entry = store.entryFor(input);
    const cached = entry?.manifest;
    const isSample = input.origin === 'sample';
    if (isSample && cached?.pieces.every((piece) => entry!.borrow(piece)))
      return new this(input, reading, entry, cached, true);

    const taken = Date.now();
    const path = isSample ? await writeSample(store.work) : input.path;
    const snapshot = await withFile(input.name, path, (file) => file.snapshot);
    const settled = cached && cached.taken > Math.max(snapshot.changed, snapshot.modified) + CLOCK_STEP;
    if (settled && same(cached.snapshot, snapshot)) return new this(input, reading, entry, cached, true);

    const { probe } = await import('./probe.js');
    const found = await withFile(input.name, snapshot, (file) => probe(file, options, asText));
    return new this(input, reading, entry, { snapshot, taken, probe: found }, false);
  }

  get probe(): Probe {
    return this.found.probe;
  }

  /** Takes what it can from the cache, and gives the tasks that read the rest. */
  async plan(): Promise<Task[]> {
    const { probe, snapshot } = this.found;
    if (probe.kind !== 'lines') return [];
    for (const piece of await this.currentPieces()) {
      const borrowed = this.entry!.borrow(piece);
      if (!borrowed) break;
      this.pieces.push(borrowed);
    }
    const { end: start = 0, carry } = this.pieces.at(-1) ?? {};
    if (start === snapshot.size && !carry?.holdsInput) return [];
    if (!isPlain(probe.storage) || probe.spec?.sequential) return this.tasks([[start, snapshot.size]]);
    return this.tasks(await withFile(this.input.name, snapshot, (file) => rangesOf(file, start)));
  }

  /** Each parser keeps to the limit on columns. If together they passed it, one must read the file again. */
  replan(): Task[] {
    const names = new Set(this.pieces.flatMap(({ columns }) => columns.map(({ name }) => name)));
    if (names.size <= MAX_COLUMNS) return [];
    this.pieces.length = 0;
    return this.tasks([[0, this.found.snapshot.size]]);
  }

  /** A file that was emptied and filled again while it was read may be as long as before, but begins otherwise. */
  async confirm(): Promise<void> {
    const { snapshot } = this.found;
    const [first] = this.pieces;
    if (this.unchanged || first?.checksum === undefined) return;
    const now = statSync(snapshot.path, { throwIfNoEntry: false });
    if (!now || `${now.dev}:${now.ino}` !== snapshot.identity || now.ctimeMs === snapshot.changed) return;
    const checksum = await withFile(this.input.name, snapshot, (file) => file.checksum(first.start, first.end));
    if (checksum !== first.checksum) throw new ChangedError();
  }

  /** What the cache should hold from now on, if that is not what it holds. */
  update(): [Entry, Manifest][] {
    const { entry, input, found, pieces } = this;
    if (!entry || found.probe.kind !== 'lines') return [];
    if (!this.unchanged || this.hadTasks) {
      return [[entry, { ...found, file: input.path, pieces: pieces.filter(({ checksum }) => checksum !== undefined) }]];
    }
    entry.markUsed();
    return [];
  }

  private tasks(ranges: readonly [number, number][]): Task[] {
    const { probe, snapshot } = this.found;
    const { name } = this.input;
    const { work, strict } = this.reading;
    if (probe.kind !== 'lines') return [];
    this.hadTasks = true;
    const { storage } = probe;
    const spec = probe.spec && shared(probe.spec);
    return ranges.map(([start, end], index) => ({
      name,
      snapshot,
      storage,
      spec,
      start,
      end,
      carry: index === 0 ? this.pieces.at(-1)?.carry : undefined,
      resumable: this.entry !== undefined,
      strict,
      output: work.newFile(''),
    }));
  }

  /** The cached pieces, from the first, whose bytes are still in the file. */
  private async currentPieces(): Promise<readonly Piece[]> {
    const { probe, snapshot } = this.found;
    const cached = this.entry?.manifest ? readAlike(this.entry.manifest, probe) : [];
    if (this.unchanged || cached.length === 0) return cached;
    const stale = await withFile(this.input.name, snapshot, (file) =>
      cached.findIndex(
        ({ start, end, closed, checksum }) =>
          !(closed ? end <= snapshot.size : end === snapshot.size) || file.checksum(start, end) !== checksum,
      ),
    );
    const current = stale < 0 ? cached : cached.slice(0, stale);
    const large = current.findLastIndex(({ start, end }) => end - start >= SMALL_PIECES.bytes) + 1;
    return current.length - large > SMALL_PIECES.count ? current.slice(0, large) : current;
  }
}
