import { JSON_SCALAR } from '../readers/json.js';
import { targetOfKind } from '../readers/keyed.js';
import type { DelimitedSyntax, FormatSpec, KeyedSyntax, Target } from '../spec.js';
import type { ParserState } from '../state.js';
import { columnsOf, ignored } from './plan.js';
import type { ScanField, ScanKey, ScanKeys, ScanLayout, ScanPlan } from './plan.js';
import { w3cPattern } from './w3c.js';
import { wrapperLayouts } from './wrappers.js';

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
  if (syntax.kind === 'w3c' || syntax.kind === 'zeek' || syntax.kind === 'pattern' || 'continuation' in syntax)
    return undefined;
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

/** It holds for a line only if `planHolds` just before it. */
export function scanPlanFor(spec: FormatSpec): ScanPlan | undefined {
  const { syntax, derived, times } = spec;
  if (times.year !== undefined || derived.some(({ kind }) => kind !== 'joinQuery')) return undefined;
  if (syntax.kind === 'pattern' || syntax.kind === 'w3c') {
    const line = syntax.kind === 'w3c' ? w3cPattern(syntax, spec) : syntax;
    return line && spec.wrappers.length === 0 ? { wrappers: [], line } : undefined;
  }
  const outer = spec.wrappers.map((name) => wrapperLayouts[name]).filter((layout) => layout !== undefined);
  if (outer.length < spec.wrappers.length || outer.length > 1) return undefined;
  const taken = outer.flatMap(fieldsIn).flatMap(columnsOf);
  const line = syntax.kind === 'json' ? keysFor(syntax, spec, taken) : layoutFor(spec, taken);
  return line && { wrappers: outer, line };
}

/** Whether the parser would read the next line on its own, as the plan assumes: no record is open, and no header is due. */
export function planHolds(
  { syntax }: FormatSpec,
  { record, split, pastHeader, fields, inSeconds }: ParserState,
): boolean {
  if (syntax.kind === 'w3c') {
    return (
      !inSeconds && fields?.length === syntax.fields!.length && fields.every((name, at) => name === syntax.fields![at])
    );
  }
  if (record.length > 0 || (syntax.kind === 'delimited' && !pastHeader)) return false;
  return Object.values(split).every(({ unfinished, waiting }) => waiting.length + Object.keys(unfinished).length === 0);
}
