import type { Facts } from '../../plan/facts.js';
import { originColumns, rejectColumns } from '../../plan/log-columns.js';
import type { LogColumn } from '../formats/index.js';

/** One Parquet file of rows or rejects. Its `line` counts from the start of its piece. */
export interface Segment {
  readonly path: string;
  readonly checksum: number;
  /** By stored name. */
  readonly facts: Readonly<Record<string, Facts>>;
}

export type StoredType = 'string' | 'integer' | 'float' | 'time';

/** A column whose type is inferred is stored as text, because a later value may change that type. */
export function storedType({ type, inferred }: LogColumn): StoredType {
  return !inferred && (type === 'integer' || type === 'float' || type === 'time') ? type : 'string';
}

/** A column's name in a segment. It is safe in SQL, and in all segments stands for the same name and stored type. */
export function storedName(column: LogColumn): string {
  return `${storedType(column)}_${column.name.replace(/[^a-z\d]/g, (other) => `_${other.charCodeAt(0)}_`)}`;
}

export const storedRejectColumns = rejectColumns.filter((column) => !originColumns.includes(column));

export const STORED_LINE = 'piece_line';
