// Which lines a byte scanner may read in the parser's place, and how. What it makes of a line that fits, with every
// `shape` matched and no time NaN, is the parser's row: each field's `converterFor` values, and null in the spec's other
// columns. Every other line must go to the parser.
import { wrappers } from './definitions/wrappers.js';
import { fieldsOf } from './layout/regex.js';
import { JSON_SCALAR } from './readers/json.js';
import { targetOfKind } from './readers/keyed.js';
import type {
  DelimitedSyntax,
  Field,
  FormatSpec,
  KeyedSyntax,
  LayoutSyntax,
  PatternSyntax,
  Target,
  WrapperName,
} from './spec.js';
import { targetColumns } from './values/convert.js';

export interface ScanField extends Omit<Field, 'ends'> {
  /**
   * Never `shape`. A `cell` ends at the separator that follows it or at the end of the line, may be in quotes, and is null
   * where it is empty. `given`: the boundary is not the field's to find.
   */
  readonly ends: Field['ends'] | 'cell' | 'given';
  /** It holds the line that the next layout is for. */
  readonly isInner?: boolean;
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

export type ScanPattern = Omit<PatternSyntax, 'kind'>;

export interface ScanPlan {
  /** Outermost first. */
  readonly wrappers: readonly ScanLayout[];
  readonly line: ScanLayout | ScanKeys | ScanPattern;
}

const stream = { column: 'stream', as: 'text', shape: 'stdout|stderr' } as const;
const ignored = { column: '', as: 'ignored' } as const;
const [criTime] = fieldsOf((wrappers.cri.syntax as LayoutSyntax).layout);

/** Of the lines that are whole. Their times are ignored, so the line inside must have its own. */
const wrapperLayouts: Partial<Record<WrapperName, ScanLayout>> = {
  docker: [
    '{"log":"',
    { ...ignored, ends: 'quoted', escapes: 'json', isInner: true },
    '","stream":"',
    { ...stream, ends: 'quoted' },
    '","time":"',
    { ...ignored, ends: 'quoted' },
    '"}',
  ],
  cri: [
    { ...criTime, ...ignored },
    ' ',
    { ...stream, ends: 'word' },
    ' F ',
    { ...ignored, ends: 'rest', isInner: true },
  ],
};

export const columnsOf = (target: Target): string[] => targetColumns(target).map(({ name }) => name);
const fieldsIn = (layout: ScanLayout): ScanField[] => layout.filter((part) => typeof part !== 'string');
const isTime = ({ column, as }: Target): boolean => column === 'time' && as === 'time';

/** Joining a query on is the parser's work, so the scanner takes only the lines that have none. */
const isJoined = ({ column }: Target, { derived }: FormatSpec): boolean => derived.length > 0 && column === 'query';
const noQuery = ({ ends, as, shape }: ScanField): ScanField => ({
  ...ignored,
  ends,
  shape: as === 'text' && shape === undefined ? '-?' : '[]',
});

function tableLayout({ separator, header, targets, dateAt, zoneAt }: DelimitedSyntax): ScanLayout | undefined {
  // A header that comes again is told from a row by its time, which is none.
  const hasTime = targets.some(({ as }, index) => as === 'time' && !/\d/.test(header[index]));
  if (!hasTime || dateAt !== undefined || zoneAt !== undefined) return undefined;
  return targets.flatMap((target) => [{ ...target, ends: 'cell' } as const, separator]);
}

function layoutFor(spec: FormatSpec, taken: readonly string[]): ScanLayout | undefined {
  const { syntax } = spec;
  if (syntax.kind === 'w3c' || syntax.kind === 'pattern' || 'continuation' in syntax) return undefined;
  const usual: ScanLayout | undefined = syntax.kind === 'delimited' ? tableLayout(syntax) : syntax.usual;
  const layout = usual?.map((part) => (typeof part !== 'string' && isJoined(part, spec) ? noQuery(part) : part));
  if (!layout || (spec.wrappers.length > 0 && !fieldsIn(layout).some(isTime))) return undefined;
  const columns = [...taken, ...fieldsIn(layout).flatMap(columnsOf)];
  return new Set(columns).size === columns.length ? layout : undefined;
}

function keysFor(syntax: KeyedSyntax, spec: FormatSpec, taken: readonly string[]): ScanKeys | undefined {
  const [timeKey] = syntax.keys.find(([, target]) => isTime(target)) ?? [];
  const needed = [...(spec.wrappers.length > 0 ? [timeKey] : []), ...(syntax.required ? [syntax.required] : [])];
  const keys = syntax.keys.map(([name, target]): ScanKey => {
    const string: ScanField = { ...targetOfKind(target, 'string'), ends: 'given' };
    const list: ScanField = { ...target, ends: 'given' };
    const fields = isJoined(target, spec)
      ? { string: noQuery(string) }
      : { string, list, bare: { ...list, shape: JSON_SCALAR } };
    return { name, isNeeded: needed.includes(name), fields };
  });
  const isApart = keys.every(({ fields }) => columnsOf(fields.string).every((column) => !taken.includes(column)));
  const canMeetNeeds = needed.every((name) => keys.some((key) => key.name === name));
  if (!isApart || !canMeetNeeds || syntax.dateKey !== undefined || syntax.zoneKey !== undefined) return undefined;
  return { keys, joinsLists: syntax.joinsLists ?? false };
}

/** It holds only while the parser is at rest, as `isAtRest` tells. */
export function scanPlanFor(spec: FormatSpec): ScanPlan | undefined {
  const { syntax, derived, times } = spec;
  if (times.year !== undefined || derived.some(({ kind }) => kind !== 'joinQuery')) return undefined;
  if (syntax.kind === 'pattern' && spec.wrappers.length === 0) return { wrappers: [], line: syntax };
  const outer = spec.wrappers.map((name) => wrapperLayouts[name]).filter((layout) => layout !== undefined);
  if (outer.length < spec.wrappers.length || outer.length > 1) return undefined;
  const taken = outer.flatMap(fieldsIn).flatMap(columnsOf);
  const line = syntax.kind === 'json' ? keysFor(syntax, spec, taken) : layoutFor(spec, taken);
  return line && { wrappers: outer, line };
}
