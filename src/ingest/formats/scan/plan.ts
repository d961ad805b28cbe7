// Which lines a byte scanner may read in the parser's place, and how. What it makes of a line that fits, with every
// `shape` matched and no time NaN, is the parser's row: each field's `converterFor` values, and null in the spec's other
// columns. Every other line must go to the parser.
import type { Field, PatternSyntax, Target } from '../spec.js';
import { targetColumns } from '../values/convert.js';

export interface ScanField extends Omit<Field, 'ends'> {
  /**
   * Never `shape`. A `cell` ends at the separator that follows it or at the end of the line, may be in quotes, and is null
   * where it is empty. `given`: the boundary is not the field's to find.
   */
  readonly ends: Field['ends'] | 'cell' | 'given';
  /** It holds the line that the next layout is for. */
  readonly isInner?: boolean;
  /** For text that spans two cells: what the converter is to be given for it. */
  readonly readAs?: (text: string) => string;
}

/** No two of its fields fill one column. */
export type ScanLayout = readonly (string | ScanField)[];

export interface ScanKey {
  readonly name: string;
  /** A line without a value for it is not for the scanner. */
  readonly isNeeded: boolean;
  /** By the kind of its value. */
  readonly fields: { readonly string: ScanField; readonly bare?: ScanField; readonly list?: ScanField };
}

/** JSON with any of these keys, in any order, so long as no two on a line fill one column. */
export interface ScanKeys {
  readonly keys: readonly ScanKey[];
  readonly joinsLists: boolean;
}

/** A group that is empty, or takes no part in the match, gives nothing. */
export interface ScanPattern extends Pick<PatternSyntax, 'source' | 'flags'> {
  readonly groups: readonly (readonly [group: string, target: Omit<ScanField, 'ends'>])[];
}

export interface ScanPlan {
  /** Outermost first. */
  readonly wrappers: readonly ScanLayout[];
  readonly line: ScanLayout | ScanKeys | ScanPattern;
}

export const ignored = { column: '', as: 'ignored' } as const;

export const columnsOf = (target: Target): string[] => targetColumns(target).map(({ name }) => name);
