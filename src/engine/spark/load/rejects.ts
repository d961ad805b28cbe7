// The executors decide which lines are rejects. The plain parser words the reason, for as many as is worth fetching.
import { createParser, type FormatSpec } from '../../../ingest/formats/index.js';
import type { Watcher } from '../../../ingest/options.js';
import type { Reject } from '../../../ingest/pieces/piece.js';
import { rejectColumns } from '../../../plan/log-columns.js';
import type { Schema, Value } from '../../../plan/schema.js';
import type { Table } from '../../../plan/table.js';
import { batchOfRows, pack, upload } from '../upload.js';
import type { Workspace } from '../workspace.js';
import { TOO_LONG } from './lines.js';
import type { ParsedFiles } from './parsed-files.js';
import { originValues, tableOf } from './table.js';

const WORDED_REJECTS = 10_000;
const EXCERPT = 200;

function rejectsIn(passes: ParsedFiles['passes']): string {
  const selects = passes.map(({ view }) => `SELECT __file, __name, __line, __text, __reason, __kind FROM ${view}`);
  return `FROM (${selects.join(' UNION ALL ')}) WHERE __kind = 'reject'`;
}

function wording(spec: FormatSpec): (text: string, plainReason: string) => string {
  let reason: string;
  const parser = createParser(spec, { row() {}, skip() {}, reject: (_, why) => (reason = why) });
  return (text, plainReason) => {
    reason = `${plainReason} on Spark, though it can be read without --engine`;
    if (plainReason === TOO_LONG) return plainReason;
    parser.line(text, 1);
    return reason;
  };
}

/** The first reject of each of these files. */
export async function firstRejects(
  workspace: Workspace,
  { passes, spec }: ParsedFiles,
  files: readonly number[],
  watcher: Watcher,
): Promise<Map<number, Reject>> {
  if (files.length === 0) return new Map();
  const sql = `SELECT __file, min(__line), min_by(__text, __line), min_by(__reason, __line) ${rejectsIn(passes)} AND __file IN (${files.join()}) GROUP BY __file`;
  const reasonFor = wording(spec);
  return new Map(
    (await workspace.rows<[number, number, string, string]>(sql, watcher)).map(([file, line, text, reason]) => [
      file,
      { line, reason: reasonFor(text, reason), text: text.length > EXCERPT ? `${text.slice(0, EXCERPT)}...` : text },
    ]),
  );
}

/** A view that is made only if a query asks for the rejects. */
function wordedRejects(owner: Workspace, { passes, spec }: ParsedFiles): string {
  const schema: Schema = [
    { name: 'file', type: 'integer' },
    { name: 'line', type: 'integer' },
    { name: 'reason', type: 'string' },
  ];
  return owner.define({
    async relation(workspace, watcher) {
      const reasonFor = wording(spec);
      const first = `SELECT __file, __line, __text, __reason ${rejectsIn(passes)} ORDER BY __file, __line LIMIT ${WORDED_REJECTS}`;
      const rows: Value[][] = [];
      for await (const { columns } of workspace.run({ sql: first }, watcher)) {
        const [files, lines, texts, reasons] = columns as [number[], number[], string[], string[]];
        texts.forEach((text, row) => rows.push([files[row], lines[row], reasonFor(text, reasons[row])]));
      }
      const worded = upload(workspace, schema, await pack(schema, [batchOfRows(rows, schema.length)]));
      const sql =
        `SELECT __file, __name, __line, __text, coalesce(w.reason, __reason) AS __reason ` +
        `FROM (SELECT * ${rejectsIn(passes)}) LEFT JOIN (${worded}) w ON __file = w.file AND __line = w.line`;
      return workspace.prepare({ sql }, watcher);
    },
  });
}

export function rejectsTable(workspace: Workspace, groups: readonly ParsedFiles[]): Table {
  const values = new Map(originValues('__name', '__line'));
  values.set('reason', { sql: '__reason', held: 'string' }).set('text', { sql: '__text', held: 'string' });
  const scans = groups
    .filter(({ pieces }) => [...pieces.values()].some(({ rejects }) => rejects > 0))
    .map((group) => ({ from: `FROM ${wordedRejects(workspace, group)}`, values, position: '__line' }));
  return tableOf(scans, rejectColumns);
}
