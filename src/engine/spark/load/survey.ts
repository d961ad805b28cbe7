import { basename } from 'node:path';
import { compressionOf } from '../../../ingest/bytes/decompress.js';
import { encodingOf } from '../../../ingest/bytes/encoding.js';
import { detectFormat, lookWider, SAMPLE_LINES, WIDER_LINES } from '../../../ingest/formats/index.js';
import type { ReadOptions, Watcher } from '../../../ingest/options.js';
import type { Input } from '../../../ingest/paths/resolve.js';
import type { Probe } from '../../../ingest/probe.js';
import { LognbError } from '../../../plan/errors.js';
import { when } from '../parse/steps.js';
import type { Workspace } from '../workspace.js';
import { normalUri } from './files.js';
import { linesIn, textSource, type Block } from './lines.js';

export interface Surveyed {
  readonly input: Input;
  readonly probe: Probe;
  readonly blocks: readonly Block[];
}

interface Beginning {
  readonly head: Buffer;
  /** Whether its lines are all in one stretch without a line feed. */
  readonly lacksLineFeeds: boolean;
}

type BlockRow = [
  uri: string,
  start: number,
  lines: number,
  firstIndex: number,
  stretches: number,
  head: string | null,
  sample: { text: string }[],
];

/** Many files get a smaller sample each. */
const SAMPLE_LINES_IN_ALL = 100_000;
const LONG_LINE = 1 << 16;
const LOCALLY = 'or leave out --engine';

export function probeLines(lines: readonly string[], name: string, options: ReadOptions, asText: boolean): Probe {
  if (asText) return { kind: 'lines', storage: {}, notices: [] };
  const first = lines.findIndex((line) => line.trim() !== '');
  if (first < 0) return { kind: 'empty' };
  const sample = { lines: lines.slice(first, first + WIDER_LINES), name, modified: Date.now() };
  const atFirst = detectFormat({ ...sample, lines: sample.lines.slice(0, SAMPLE_LINES) }, options);
  const detection = lookWider(atFirst, sample, options);
  return detection.spec ? { kind: 'lines', storage: {}, ...detection } : { kind: 'unknown', reason: detection.reason };
}

/** Spark goes by a file's extension, and takes whatever it does not know for UTF-8 with line feeds. */
function whyUnreadable({ head, lacksLineFeeds }: Beginning, options: ReadOptions): string | undefined {
  const compression = compressionOf(head);
  if (compression) {
    return `it is compressed with ${compression}, and Spark reads only gzip named .gz, bzip2 named .bz2 and zstd named .zst; rename or repack it, ${LOCALLY}`;
  }
  const encoding = encodingOf(head, options.encoding);
  if (encoding && /^(utf|ucs)-?(16|32|2|4)/i.test(encoding))
    return `Spark cannot read ${encoding}; convert it to UTF-8, ${LOCALLY}`;
  return lacksLineFeeds ? `its lines do not end in a line feed, which Spark needs; convert it, ${LOCALLY}` : undefined;
}

/** One pass over the files on the executors: it counts the lines of each block, and fetches each file's first lines. */
export async function survey(
  workspace: Workspace,
  inputs: readonly Input[],
  options: ReadOptions,
  asText: boolean,
  watcher: Watcher,
): Promise<Surveyed[]> {
  const isParquet = ({ path }: Input): boolean => !asText && /\.parquet$/i.test(path);
  const texts = inputs.filter((input) => !isParquet(input));
  const wanted = Math.max(20, Math.min(WIDER_LINES, Math.floor(SAMPLE_LINES_IN_ALL / texts.length)));
  const isSampled = `__start = 0 AND __index < ${asText ? 0 : wanted} AND (__index < 3 OR octet_length(__whole) < ${LONG_LINE})`;
  const sql =
    `SELECT __uri, __start, count(*), min(__index), count_if(__piece = 0), ` +
    `max(${when('__start = 0 AND __index = 0', 'hex(substr(binary(value), 1, 1024))')}), ` +
    `sort_array(collect_list(${when(isSampled, `named_struct('index', __index, 'text', left(__whole, ${64 * LONG_LINE}))`)})) ` +
    `FROM (${linesIn(textSource(workspace, texts), givenEncoding(options))}) GROUP BY __uri, __start`;
  const rows = texts.length > 0 ? await workspace.rows<BlockRow>(sql, watcher, 'Counting lines') : [];

  const rowsByUri = new Map(texts.map(({ path }): [string, BlockRow[]] => [path, []]));
  for (const row of rows.sort((a, b) => a[1] - b[1])) {
    if (row[3] !== 0) {
      throw new LognbError(
        'the cluster gives several files to one task, so their lines cannot be numbered; unset spark.sql.files.maxPartitionNum',
      );
    }
    rowsByUri.get(normalUri(row[0]))!.push(row);
  }

  function probe(input: Input, [first, ...later]: BlockRow[]): Probe {
    if (isParquet(input)) return { kind: 'parquet' };
    if (!first) return probeLines([], input.name, options, asText);
    const [, , count, , stretches, hex, sample] = first;
    const head = Buffer.from(hex!, 'hex');
    if (!asText && head.toString('latin1', 0, 4) === 'PAR1') return { kind: 'parquet' };
    const lines = sample.map(({ text }) => text);
    const reason = whyUnreadable({ head, lacksLineFeeds: stretches === 1 && count > 1 && later.length === 0 }, options);
    if (reason) return { kind: 'unknown', reason };
    const found = probeLines(lines, basename(input.path), options, asText);
    if (found.kind !== 'empty' || (count === lines.length && later.length === 0)) return found;
    return {
      kind: 'unknown',
      reason: `its first ${lines.length} lines are blank, so its format cannot be told; remove them, ${LOCALLY}`,
    };
  }

  return inputs.map((input) => {
    const own = rowsByUri.get(input.path) ?? [];
    return { input, probe: probe(input, own), blocks: own.map(([uri, start, lines]) => ({ uri, start, lines })) };
  });
}

/** Undefined for UTF-8, which is read leniently. */
export function givenEncoding({ encoding }: ReadOptions): string | undefined {
  return encoding === undefined || /^utf-?8$/i.test(encoding) ? undefined : encoding;
}
