import { withOffsets, type LoadedFile } from '../../ingest/accounting.js';
import type { LogColumn } from '../../ingest/formats/index.js';
import type { Piece } from '../../ingest/pieces/piece.js';
import { STORED_LINE, storedName, storedRejectColumns, storedType } from '../../ingest/segments/segment.js';
import { jointFacts, onlyNulls, type Facts } from '../../plan/facts.js';
import { stringLiteral } from './quoting.js';
import { pathLiteral, type Scan } from './segments-table.js';

/** The value for the segment that a row is in. */
function bySegment(values: readonly string[]): string {
  return new Set(values).size === 1 ? values[0] : `[${values.join(', ')}][CAST(file_index AS BIGINT) + 1]`;
}

export function segmentScan(files: readonly Pick<LoadedFile, 'name' | 'pieces'>[], which: 'rows' | 'rejects'): Scan {
  const columnsOf = (piece: Piece): readonly LogColumn[] => (which === 'rows' ? piece.columns : storedRejectColumns);
  const segments = files.flatMap(({ name, pieces }) =>
    withOffsets(pieces).flatMap(({ piece, linesBefore }) => {
      const segment = piece.segments[which];
      return segment ? { ...segment, name, linesBefore, stored: columnsOf(piece).map(storedName) } : [];
    }),
  );
  const stored = new Set(segments.flatMap((segment) => segment.stored));
  const factsAbout = (name: string): Facts =>
    segments.map(({ facts }) => facts[name] ?? onlyNulls(facts[STORED_LINE].rows)).reduce(jointFacts);
  const all = files.flatMap(({ pieces }) => pieces.flatMap(columnsOf));
  const columns = [...new Map(all.map((column) => [JSON.stringify(column), column])).values()].map((column) => ({
    column,
    ...(stored.has(storedName(column)) && { sql: storedName(column), facts: factsAbout(storedName(column)) }),
    held: storedType(column),
  }));
  if (segments.length === 0) {
    const [file, line] = ['CAST(NULL AS VARCHAR)', 'CAST(NULL AS BIGINT)'];
    return { columns, file, line, files: 0, position: line };
  }
  // Matching by name opens every file before each query, so it is asked for only where they differ.
  const differ = new Set(segments.map((segment) => segment.stored.join())).size > 1;
  const paths = segments.map(({ path }) => pathLiteral(path)).join(', ');
  return {
    from: `read_parquet([${paths}], hive_partitioning = false, union_by_name = ${differ})`,
    columns,
    file: bySegment(segments.map(({ name }) => stringLiteral(name))),
    line: `${STORED_LINE} + ${bySegment(segments.map(({ linesBefore }) => String(linesBefore)))}`,
    files: segments.length,
    position: 'file_row_number',
  };
}
