import { createParser, type FormatSpec } from '../../../ingest/formats/index.js';
import type { Watcher } from '../../../ingest/options.js';
import type { Piece } from '../../../ingest/pieces/piece.js';
import type { Workspace } from '../workspace.js';
import { originOfLine } from './lines.js';
import { runPass, type Findings, type Pass } from './pass.js';

/** Files of one format, parsed and kept on the executors. */
export interface ParsedFiles {
  readonly spec: FormatSpec;
  readonly passes: readonly Pass[];
  /** Each file as one piece, in the terms of the local reader's accounts, by its place in the load. */
  readonly pieces: ReadonlyMap<number, Piece>;
}

const UNSURE_LINES_PER_TASK = 50_000;

/** The plain parser words them. */
function noticesOn(spec: FormatSpec, rows: Findings['oddRows']): Piece['notices'] {
  if (rows.length === 0) return [];
  const parser = createParser(spec, { row() {}, reject() {}, skip() {} });
  for (const { text, line } of rows.toSorted((a, b) => a.line - b.line)) parser.line(text, line);
  return [...(parser.notices ?? [])];
}

function pieceOf(spec: FormatSpec, findings: readonly Findings[]): Piece {
  const [lines, rows, rejects] = (['lines', 'rows', 'rejects'] as const).map((count) =>
    findings.reduce((sum, found) => sum + found[count], 0),
  );
  const times = findings.flatMap(({ span }) => span ?? []);
  const sighted = findings.flatMap((found) => found.sighted).sort((a, b) => a.line - b.line);
  return {
    ...{ start: 0, end: 0, closed: false, ending: 'whole', segments: {} },
    ...{ lines, rows, rejects, skipped: lines - rows - rejects },
    span: times.length > 0 ? [Math.min(...times), Math.max(...times)] : undefined,
    offsets: findings.flatMap(({ offsets }) => offsets),
    usedFallbackEncoding: findings[0].usedFallbackEncoding,
    notices: noticesOn(
      spec,
      findings.flatMap(({ oddRows }) => oddRows),
    ),
    columns: [...spec.columns, ...sighted.map(({ column }) => column)],
  };
}

/** A quick pass over `lines` (a query as from `numberedLines`), and a thorough one over any that it was unsure of. */
export async function parseFiles(
  workspace: Workspace,
  spec: FormatSpec,
  lines: string,
  watcher: Watcher,
): Promise<ParsedFiles> {
  const hasQuickWay = spec.syntax.kind !== 'json' || spec.syntax.usual !== undefined;
  const passes = [await runPass(workspace, spec, lines, hasQuickWay, watcher)];
  const [{ view, findings }] = passes;
  const tasks = Math.ceil([...findings.values()].reduce((sum, { unsure }) => sum + unsure, 0) / UNSURE_LINES_PER_TASK);
  if (tasks > 0) {
    const items = `${originOfLine.join(', ')}, __text AS __line_text, string(NULL) AS __refusal`;
    const unsure = `SELECT /*+ REPARTITION(${tasks}) */ ${items} FROM ${view} WHERE __kind = 'unsure'`;
    passes.push(await runPass(workspace, spec, unsure, false, watcher));
  }
  const pieces = [...findings.keys()].map((file): [number, Piece] => [
    file,
    pieceOf(
      spec,
      passes.flatMap((pass) => pass.findings.get(file) ?? []),
    ),
  ]);
  return { spec, passes, pieces: new Map(pieces) };
}
