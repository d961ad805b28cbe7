import type { LogColumn } from '../../ingest/formats/index.js';
import { STORED_LINE, storedName, storedType, type Segment } from '../../ingest/segments/segment.js';
import { stringLiteral } from './quoting.js';
import { pathLiteral, type Scan } from './segments-table.js';

export interface PlacedSegment extends Segment {
  readonly file: string;
  readonly linesBefore: number;
}

/** The value for the segment that a row is in. */
function bySegment(values: readonly string[]): string {
  return new Set(values).size === 1 ? values[0] : `[${values.join(', ')}][CAST(file_index AS BIGINT) + 1]`;
}

/** `declared` are the columns that it has even if no segment does. */
export function segmentScan(segments: readonly PlacedSegment[], declared: readonly LogColumn[]): Scan {
  const stored = new Map(segments.flatMap(({ columns }) => columns.map((column) => [JSON.stringify(column), column])));
  const columns = [
    ...[...stored.values()].map((column) => ({ column, sql: storedName(column), held: storedType(column) })),
    ...declared.map((column) => ({ column })),
  ];
  if (segments.length === 0) {
    const [file, line] = ['CAST(NULL AS VARCHAR)', 'CAST(NULL AS BIGINT)'];
    return { columns, file, line, files: 0, position: line };
  }
  // Matching by name opens every file before each query, so it is asked for only where they differ.
  const differ = new Set(segments.map((segment) => segment.columns.map(storedName).join())).size > 1;
  const paths = segments.map(({ path }) => pathLiteral(path)).join(', ');
  return {
    from: `read_parquet([${paths}], hive_partitioning = false, union_by_name = ${differ})`,
    columns,
    file: bySegment(segments.map(({ file }) => stringLiteral(file))),
    line: `${STORED_LINE} + ${bySegment(segments.map(({ linesBefore }) => String(linesBefore)))}`,
    files: segments.length,
    position: STORED_LINE,
  };
}
