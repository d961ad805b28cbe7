import type { Definition } from '../definitions/definition.js';
import { lateKeys } from '../definitions/key-names.js';
import type { Wrapper } from '../definitions/wrappers.js';
import { excerpt } from '../excerpt.js';
import { joinLiterals } from '../layout/walk.js';
import { MAX_COLUMNS } from '../limits.js';
import { JSON_SCALAR } from '../readers/json.js';
import { pairScanners, rawValue, targetOfKind } from '../readers/keyed.js';
import { Pairs } from '../readers/pairs.js';
import type { Field, FlatLayout, KeyedSyntax, Target } from '../spec.js';
import { unescaperFor } from '../values/escapes.js';
import { type Candidate, commonest, type Evidence, spread } from './candidate.js';
import { joinDates, KeyChooser, mapKeys, type Values } from './keys.js';
import { definedStandIns, steadyKeys, usualStandIns } from './stand-ins.js';
import { zoneKeyOf } from './zone.js';

const unescape = unescaperFor('json');

function recordsOf(kind: KeyedSyntax['kind'], lines: readonly string[]): Values[] {
  const pairs = new Pairs();
  const seen = new Set<string>();
  return lines.flatMap((line) => {
    if (pairScanners[kind](line, pairs) !== undefined) return [];
    const keys = pairs.keys.slice(0, pairs.count);
    // A line that the limit on columns will reject has no say. The margin is for the common columns.
    if (seen.size + keys.filter((key) => !seen.has(key)).length > MAX_COLUMNS - 30) return [];
    keys.forEach((key) => seen.add(key));
    return new Map(keys.map((key, at) => [key, pairs.kinds[at] === 'null' ? '' : unescape(rawValue(line, pairs, at))]));
  });
}

/** JSON Lines or logfmt of any keys. */
export function keyedCandidate(kind: KeyedSyntax['kind'], evidence: Evidence): Candidate {
  const { records, dateKey, timeKey } = joinDates(recordsOf(kind, evidence.lines));
  const { access, keys, derived, notices } = mapKeys(records, evidence, lateKeys);
  const joinsDate = keys.some(([key, { as }]) => key === timeKey && as === 'time');
  const { zoneKey, ...zone } = zoneKeyOf(records, keys.find(([, { as }]) => as === 'time')?.[0] ?? '', evidence.times);
  const renames = { standIns: usualStandIns(keys), steady: steadyKeys(keys, records) };
  const syntax = { kind, keys, ...renames, zoneKey, ...(joinsDate && { dateKey }) };
  return { name: kind, access, syntax, derived, notices: [...notices, ...zone.notices], loose: kind === 'logfmt' };
}

/** Seconds have fractions. A server that can be set to log whole numbers does so in nanoseconds or milliseconds. */
function unitOfWholes(values: readonly string[]): 'ns' | 'ms' | undefined {
  if (!values.every((value) => /^\d+$/.test(value))) return undefined;
  if (values.filter((value) => Number(value) >= 10_000).length * 2 > values.length) return 'ns';
  return values.length >= 5 ? 'ms' : undefined;
}

/** A JSON format with keys of its own, if some line has them. */
export function definedCandidate(definition: Definition, syntax: KeyedSyntax, evidence: Evidence): Candidate {
  const all = recordsOf(syntax.kind, evidence.lines);
  const records = all.filter((record) => definition.signature?.every((key) => record.has(key)));
  const chooser = new KeyChooser(records);
  const notices =
    records.length < all.length ? ['entries that are not requests count as rejects; --format json reads them all'] : [];
  for (const [key, target] of syntax.keys.filter(([key]) => chooser.keys.includes(key))) {
    const unit = target.unit === 's' ? unitOfWholes(chooser.valuesOf(key)) : undefined;
    if (unit) notices.push(`its '${key}' has only whole numbers, and is taken to be in ${unit}`);
    chooser.choose(key, unit ? { ...target, unit } : target);
  }
  for (const [key, target] of syntax.keys) chooser.expect(key, target);
  const keys = chooser.targets(true, evidence.reserved);
  return { ...definition, syntax: { ...syntax, keys, standIns: definedStandIns(syntax.keys, keys) }, notices };
}

export function hasSignature({ signature = [] }: Definition, lines: readonly string[]): boolean {
  const mentions = (line: string): boolean => signature.every((key) => line.includes(`${key.split('.').at(-1)}"`));
  return recordsOf('json', lines.filter(mentions)).some((record) => signature.every((key) => record.has(key)));
}

/** A line's keys and punctuation as literals, and its values as fields. */
function layoutOf(syntax: KeyedSyntax, targets: Map<string, Target>, line: string): FlatLayout | undefined {
  const pairs = new Pairs();
  if (pairScanners[syntax.kind](line, pairs) !== undefined) return undefined;
  if (syntax.required !== undefined && !pairs.keys.includes(syntax.required)) return undefined;
  const layout: (string | Field)[] = [];
  let at = 0;
  for (const [index, kind] of pairs.kinds.entries()) {
    const [target, start, end] = [targets.get(pairs.keys[index]), pairs.starts[index], pairs.ends[index]];
    if (!target || kind === 'list' || end < start) return undefined;
    if (kind === 'null') continue;
    const bare: Pick<Field, 'ends' | 'shape'> =
      syntax.kind === 'json'
        ? { ends: { until: line[end] }, shape: JSON_SCALAR }
        : { ends: 'word', shape: '[^ "][^ ]*' };
    layout.push(line.slice(at, start), {
      ...targetOfKind(target, kind),
      ...(kind === 'bare' ? bare : { ends: 'quoted' }),
    });
    at = end;
  }
  return joinLiterals([...layout, line.slice(at)]);
}

/** The layout that most lines share, which is much quicker to read than their keys one by one. */
export function usualKeyedLayout(syntax: KeyedSyntax, lines: readonly string[]): FlatLayout | undefined {
  if (syntax.dateKey !== undefined || syntax.zoneKey !== undefined) return undefined;
  const targets = new Map(syntax.keys);
  return commonest(spread(lines, 20).map((line) => layoutOf(syntax, targets, line)));
}

/** Says which keys of a JSON wrapper are left behind with it. */
export function droppedKeys({ syntax }: Wrapper, lines: readonly string[]): string[] {
  if (syntax.kind !== 'json') return [];
  const { keys } = new KeyChooser(recordsOf('json', lines));
  const dropped = keys.filter((key) => !syntax.keys.some(([kept]) => kept === key));
  if (dropped.length === 0) return [];
  return [`the fields around its 'log' (${excerpt(dropped.join(', '))}) are left out; --format json keeps them`];
}
