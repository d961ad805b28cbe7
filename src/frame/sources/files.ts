import type { ReadOptions } from '../../ingest/options.js';
import { LognbError } from '../../plan/errors.js';
import { aggregate, scan, unchanged } from '../../plan/steps.js';
import { parseZone } from '../../plan/zone.js';
import { counted } from '../../render/numbers.js';
import { Frame } from '../frame.js';
import type { RejectRow, TextRow } from '../row-types.js';
import type { Session } from '../session.js';
import { checkOptions, wrongArgument } from '../wrong-argument.js';

/** The command line's options. */
export interface ReadLogsOptions {
  readonly format?: string;
  readonly pattern?: RegExp | string;
  readonly timeFormat?: string;
  readonly encoding?: string;
  readonly tz?: string;
  readonly strict?: boolean;
  readonly cache?: boolean;
  /** For scripts: a Spark Connect address, or 'duckdb'. */
  readonly engine?: string;
}

export type ReadTextOptions = Pick<ReadLogsOptions, 'encoding' | 'cache' | 'engine'>;
export type Paths = string | readonly string[];
export type LogFrame<Row> = Frame<Row> & { readonly rejects: Frame<RejectRow> };

function pathList(name: string, paths: Paths): string[] {
  const list = [paths].flat();
  if (list.length > 0 && list.every((path) => typeof path === 'string')) return list;
  throw wrongArgument(name, 'a file, folder or glob, or a list of them', paths);
}

const given = <T extends object>(options: T): Partial<T> =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<T>;

export function readLogs<Row>(session: Session, paths: Paths, options: ReadLogsOptions): LogFrame<Row> {
  checkOptions('readLogs', options, ['format', 'pattern', 'timeFormat', 'encoding', 'tz', 'strict', 'cache', 'engine']);
  const list = pathList('readLogs', paths);
  const { format, pattern, timeFormat, encoding, tz, strict, cache } = options;
  // The command line's format describes the command line's logs, not these.
  const read: ReadOptions = {
    format,
    pattern,
    timeFormat,
    encoding,
    ...given({ strict, cache, zone: tz === undefined ? tz : parseZone(tz) }),
  };
  const load = session.runner.once(async () => {
    const loaded = await session.load(list, read);
    const { rejects, lines } = loaded.summary;
    if (rejects > 0)
      session.watcher.notice(
        `Rejected ${rejects} of ${counted(lines, 'line')} in ${list.join(', ')}; see the frame's .rejects.`,
      );
    return loaded;
  });
  const rejects = new Frame<RejectRow>(session, async () => (await load()).rejects);
  return Object.assign(new Frame<Row>(session, async () => (await load()).logs), { rejects });
}

function loadedPaths({ summary, paths }: Session): readonly string[] {
  if (!summary) throw wrongArgument('readText', 'a file, folder or glob where no logs are open', undefined);
  if (paths.includes('-')) throw new LognbError('standard input cannot be read a second time; save it to a file first');
  return summary.synthetic ? [] : summary.files;
}

export function readText(session: Session, paths: Paths | undefined, options: ReadTextOptions): Frame<TextRow> {
  checkOptions('readText', options, ['encoding', 'cache', 'engine']);
  const list = paths === undefined ? loadedPaths(session) : pathList('readText', paths);
  const { encoding = paths === undefined ? session.options.read?.encoding : undefined } = options;
  return new Frame(session, async () => {
    const read = given({ encoding, cache: options.cache ?? session.options.read?.cache });
    const lines = scan(await (await session.engine()).openText(list, read, session.watcher));
    session.files.protect(
      async () => (await session.runner.rows(aggregate(lines, unchanged(['file']), []))).flat() as string[],
    );
    return lines;
  });
}
