import { setMaxListeners } from 'node:events';
import type { Engine } from '../engine/engine.js';
import type { LoadSummary, ReadOptions, Watcher } from '../ingest/options.js';
import { LognbError, UsageError } from '../plan/errors.js';
import type { Lineage, Plan } from '../plan/query.js';
import { scan } from '../plan/steps.js';
import { fixedZone, offsetText, UTC, type Zone } from '../plan/zone.js';
import { isDisplayable, toOutput, type Displayable, type Output } from '../render/output.js';
import { Agenda } from './agenda.js';
import { Frame } from './frame.js';
import type { Host } from './host.js';
import { OutputFiles } from './output-files.js';
import type { LogRow, RejectRow } from './row-types.js';
import { Runner } from './runner.js';
import { snapshot } from './snapshot.js';

export interface SessionOptions {
  /** A Spark Connect address. Default: embedded DuckDB. */
  readonly engine?: string;
  /** A size such as '2GB', past which queries spill to disk. */
  readonly memory?: string;
  readonly zone?: Zone;
  readonly read?: ReadOptions;
  /** Where relative `save` paths go. */
  readonly outputFolder?: string;
  /** Set where nobody calls `settle`. */
  readonly unattended?: boolean;
}

interface Loaded {
  readonly logs: Plan;
  readonly rejects: Plan;
  readonly summary: LoadSummary;
}

/** One user's engine, logs and display zone. */
export class Session {
  readonly runner: Runner = new Runner(this);
  readonly files: OutputFiles;
  readonly engine: () => Promise<Engine> = this.runner.once(() => (this.started = this.startEngine()));
  watcher!: Watcher;
  /** What `logs` was opened from. */
  paths: readonly string[] = [];

  private interrupter!: AbortController;
  private agenda!: Agenda;
  private started?: Promise<Engine>;
  private chosenZone?: Zone;
  private readonly memory?: number;
  private opened?: { logs: Frame<LogRow>; rejects: Frame<RejectRow>; summary: LoadSummary; zone: Zone };

  constructor(
    readonly host: Host,
    readonly options: SessionOptions = {},
  ) {
    this.files = new OutputFiles(options.outputFolder);
    this.chosenZone = options.zone ?? options.read?.zone;
    this.memory = options.memory === undefined ? undefined : parseSize(options.memory);
    this.startAfresh();
  }

  /** Replaces `logs` and `rejects`. Where that fails, they stay as they were. */
  async open(paths: readonly string[]): Promise<LoadSummary> {
    const { logs, rejects, summary } = await this.load(paths, {});
    const zone = logs.lineage.source!.zone;
    this.opened = { logs: new Frame(this, logs), rejects: new Frame(this, rejects), summary, zone };
    this.paths = paths;
    return summary;
  }

  /** Reads logs. `options` add to the session's own. */
  async load(paths: readonly string[], options: ReadOptions): Promise<Loaded> {
    const { watcher } = this;
    const read = { ...this.options.read, zone: this.chosenZone, ...options };
    const { logs, rejects, summary } = await (await this.engine()).openLogs(paths, read, watcher);
    this.files.protect(async () => summary.files);
    const { offsets } = summary;
    if (offsets.length > 1 && !read.zone) {
      const listed =
        offsets
          .toSorted((a, b) => a - b)
          .slice(0, 4)
          .map(offsetText)
          .join(', ') + (offsets.length > 4 ? ', ...' : '');
      watcher.notice(
        `The times have several offsets (${listed}), so days and hours are in UTC; choose a zone with --tz.`,
      );
    }
    const zone = options.zone ?? (offsets.length === 1 ? fixedZone(offsets[0]) : UTC);
    const lineage = { source: { zone, chosen: options.zone !== undefined } };
    return { logs: scan({ ...logs, isLogged: true }, lineage), rejects: scan(rejects, lineage), summary };
  }

  get logs(): Frame<LogRow> {
    return this.current.logs;
  }

  get rejects(): Frame<RejectRow> {
    return this.current.rejects;
  }

  get summary(): LoadSummary | undefined {
    return this.opened?.summary;
  }

  private get current(): NonNullable<Session['opened']> {
    if (this.opened) return this.opened;
    throw new LognbError('no logs are open; read some with readLogs(path), or at the prompt with :open');
  }

  get zone(): Zone {
    return this.zoneFor({});
  }

  /** Undefined goes back to the logs' own offset. */
  setZone(zone: Zone | undefined): void {
    this.chosenZone = zone;
  }

  /** One zone serves all frames, unless one was read with its own `tz`. The sample imposes none on real logs. */
  zoneFor({ source }: Lineage): Zone {
    if (source?.chosen) return source.zone;
    const ofRealLogs = this.opened?.summary.synthetic ? undefined : this.opened?.zone;
    return this.chosenZone ?? ofRealLogs ?? source?.zone ?? this.opened?.zone ?? UTC;
  }

  /** Starts an action. One that is not awaited still finishes, or fails its cell, in `settle`. */
  act<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.agenda.start(name, work);
  }

  /** `drawing` says how, where that is not the value's usual way. */
  display(value: unknown, drawing?: Displayable): void {
    const displayed = isDisplayable(value) ? value : snapshot(value);
    // Taken up now, so that a rejection is not called unhandled while earlier displays are drawn.
    const outcome = Promise.resolve(displayed);
    outcome.catch(() => undefined);
    this.agenda.lineUp(async () => {
      const shown = await outcome;
      const how = drawing ?? shown;
      const output: Output = isDisplayable(how)
        ? await how[toOutput]()
        : { kind: 'value', value: shown, zone: this.zone };
      await this.host.show(output, shown);
    });
  }

  /** Runs `action` now, or after the displays that are still to be drawn. */
  inOrder(action: () => void): void {
    if (this.agenda.isIdle) action();
    else this.agenda.lineUp(action);
  }

  /** Waits for displays and actions that were not awaited, and rejects with the first failure among them. */
  settle(): Promise<void> {
    return this.agenda.settle();
  }

  /** Stops running queries and loads, and forgets what was still to be displayed. */
  interrupt(): void {
    const { interrupter, agenda } = this;
    this.startAfresh();
    agenda.abandon();
    interrupter.abort();
  }

  writeFile(path: string, write: (temporaryPath: string) => Promise<void>): Promise<string> {
    return this.files.write(path, write);
  }

  async close(): Promise<void> {
    this.interrupt();
    const engine = await this.started?.catch(() => undefined);
    await engine?.close();
  }

  private startAfresh(): void {
    this.interrupter = new AbortController();
    // Each running query listens.
    setMaxListeners(0, this.interrupter.signal);
    this.agenda = new Agenda(this.options.unattended ?? false);
    this.watcher = {
      signal: this.interrupter.signal,
      notice: (message) => this.host.notice(message),
      progress: (label, done, total) => this.host.progress(label, done, total),
    };
  }

  private async startEngine(): Promise<Engine> {
    const { engine = 'duckdb' } = this.options;
    const { watcher, memory } = this;
    if (engine === 'duckdb') return (await import('../engine/duckdb/index.js')).embeddedDuckDB({ memory });
    return (await import('../engine/spark/index.js')).connectSpark(engine, watcher);
  }
}

function parseSize(text: string): number {
  const [, count, prefix, binary] = /^(\d+(?:\.\d+)?) ?([kmgt])(i?)b?$/i.exec(text) ?? [];
  const bytes = Math.round(Number(count) * (binary ? 1024 : 1000) ** ('kmgt'.indexOf(prefix?.toLowerCase()) + 1));
  if (bytes > 0) return bytes;
  throw new UsageError(`'${text}' is not an amount of memory; write it like 500MB or 4GB`);
}
