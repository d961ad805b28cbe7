import { checkReading, summaryOf, tellAbout } from '../../../ingest/accounting.js';
import { checkEncoding } from '../../../ingest/bytes/encoding.js';
import type { FormatSpec } from '../../../ingest/formats/index.js';
import type { ReadOptions, Watcher } from '../../../ingest/options.js';
import type { Piece } from '../../../ingest/pieces/piece.js';
import type { Probe } from '../../../ingest/probe.js';
import { SAMPLE, selectFiles } from '../../../ingest/select.js';
import { LognbError } from '../../../plan/errors.js';
import { textColumns } from '../../../plan/log-columns.js';
import type { Table } from '../../../plan/table.js';
import type { OpenedLogs } from '../../engine.js';
import { whyUnsupported } from '../parse/index.js';
import type { Recipe, Workspace } from '../workspace.js';
import { findFiles } from './files.js';
import { numberedLines, uploadedLines, type NumberedFile } from './lines.js';
import { openParquet } from './parquet.js';
import { parseFiles, type ParsedFiles } from './parsed-files.js';
import { changed } from './pass.js';
import { firstRejects, rejectsTable } from './rejects.js';
import { givenEncoding, probeLines, survey } from './survey.js';
import { originValues, schemaFor, tableOf } from './table.js';

export interface Request {
  readonly paths: readonly string[];
  readonly options: ReadOptions;
  /** Whether the server runs on this machine. */
  readonly isLocal: boolean;
}

type File = NumberedFile & { readonly probe: Probe };

interface Sources {
  readonly files: readonly File[];
  /** A query for the lines of some of the files. */
  linesOf(files: readonly File[]): Promise<string>;
}

async function sourcesFor(
  workspace: Workspace,
  { paths, options, isLocal }: Request,
  asText: boolean,
  watcher: Watcher,
): Promise<Sources> {
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const chunks = paths.length > 0 ? undefined : [...(await import('../../../ingest/sample/index.js')).sampleLog()];
  const surveyed = chunks
    ? [{ input: SAMPLE, probe: probeLines(chunks[0].split('\n'), SAMPLE.name, options, asText), blocks: [] }]
    : await survey(workspace, await findFiles(workspace, paths, isLocal, watcher), options, asText, watcher);
  return {
    files: selectFiles(surveyed, new Map(), asText, watcher).map(({ input, ...found }, index) => ({
      ...input,
      ...found,
      index,
    })),
    linesOf: async (files) =>
      chunks ? uploadedLines(workspace, SAMPLE.name, chunks) : numberedLines(workspace, files, givenEncoding(options)),
  };
}

/** Files that one query can parse. */
function byFormat(files: readonly File[]): { spec: FormatSpec; files: File[] }[] {
  const groups = new Map<string, { spec: FormatSpec; files: File[] }>();
  for (const file of files) {
    const spec = file.probe.kind === 'lines' ? file.probe.spec : undefined;
    if (!spec) continue;
    const reason = whyUnsupported(spec);
    if (reason) throw new LognbError(`${file.name}: ${reason}`);
    const key = JSON.stringify({ ...spec, columns: [] });
    if (!groups.has(key)) groups.set(key, { spec, files: [] });
    groups.get(key)!.files.push(file);
  }
  return [...groups.values()];
}

export async function openLogs(workspace: Workspace, request: Request, watcher: Watcher): Promise<OpenedLogs> {
  const { strict = false, zone } = request.options;
  const { files, linesOf } = await sourcesFor(workspace, request, false, watcher);
  const groups: ParsedFiles[] = [];
  const pieces = new Map<number, Piece>();
  for (const format of byFormat(files)) {
    const group = await parseFiles(workspace, format.spec, await linesOf(format.files), watcher);
    groups.push(group);
    const quoted = [...group.pieces].flatMap(([file, { rows, rejects }]) =>
      rejects > (strict ? 0 : rows) ? file : [],
    );
    const rejects = await firstRejects(workspace, group, quoted, watcher);
    for (const { index, blocks } of format.files) {
      const piece = group.pieces.get(index);
      if (!piece || piece.lines < blocks.reduce((sum, { lines }) => sum + lines, 0)) throw changed();
      pieces.set(index, { ...piece, firstReject: rejects.get(index) });
    }
  }
  const parquetFiles = files.filter(({ probe }) => probe.kind === 'parquet');
  const parquet = parquetFiles.length > 0 ? [await openParquet(workspace, parquetFiles, zone, watcher)] : [];

  const loaded = files.map((file) => ({ ...file, pieces: pieces.has(file.index) ? [pieces.get(file.index)!] : [] }));
  for (const file of loaded) checkReading(file, strict);
  tellAbout(loaded, watcher);

  const columns = loaded.flatMap((file) =>
    file.index === parquetFiles[0]?.index ? parquet[0].columns : (file.pieces[0]?.columns ?? []),
  );
  const scans = [...groups.flatMap(({ passes }) => passes), ...parquet].map(({ scan }) => scan);
  return {
    logs: tableOf(scans, schemaFor(columns)),
    rejects: rejectsTable(workspace, groups),
    summary: summaryOf(loaded, [...pieces.values(), ...parquet.map(({ tally }) => tally)]),
  };
}

export async function openText(workspace: Workspace, request: Request, watcher: Watcher): Promise<Table> {
  const { files, linesOf } = await sourcesFor(workspace, request, true, watcher);
  const check: Recipe['check'] = async (rowsOf, view) => {
    const refusals = `SELECT __name || ':' || __line || ': ' || __refusal FROM ${view} WHERE __refusal IS NOT NULL`;
    const [refusal] = await rowsOf(`${refusals} ORDER BY __file, __line LIMIT 1`);
    if (refusal) throw new LognbError(`${refusal[0] as string}; shorten or remove it`);
  };
  const view = workspace.defineCached({ sql: await linesOf(files) }, { cacheLabel: 'Reading', check });
  await workspace.make(view, watcher);
  const values = new Map(originValues('__name', '__line')).set('value', { sql: '__line_text', held: 'string' });
  return tableOf([{ from: `FROM ${view}`, values, position: '__line' }], textColumns);
}
