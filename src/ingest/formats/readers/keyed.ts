import { MAX_COLUMNS } from '../limits.js';
import { Names, plainName } from '../names.js';
import { type Row, TOO_MANY_COLUMNS, type Writer } from '../row.js';
import type { KeyedSyntax, StandIn, Target } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import { unescaperFor } from '../values/escapes.js';
import { scanJson } from './json.js';
import { layoutMatcher } from './layout.js';
import { scanLogfmt } from './logfmt.js';
import { Pairs, type PairScanner, type ValueKind } from './pairs.js';
import type { Reader } from './reader.js';

export const pairScanners: Record<KeyedSyntax['kind'], PairScanner> = { json: scanJson, logfmt: scanLogfmt };

/** How a key's value of some kind is converted. A JSON string stays text even if it holds digits. */
export function targetOfKind(target: Target, kind: ValueKind): Target {
  if (kind === 'string') return { ...target, escapes: 'json', as: target.as === 'inferred' ? 'verbatim' : target.as };
  return kind === 'quoted' ? { ...target, escapes: 'json' } : target;
}

export function rawValue(text: string, { starts, ends }: Pairs, index: number): string {
  return ends[index] < starts[index] ? 'true' : text.slice(starts[index], ends[index]);
}

interface Key {
  readonly name: string;
  readonly target: Target;
  readonly writers: Partial<Record<ValueKind, Writer>>;
  /** Of a key that the sample did not have, if some stand-in goes by that name. */
  readonly plain?: string;
}

const unescape = unescaperFor('json');
const listOfStrings = /^\[ ?"(.*)" ?\]$/s;

export function keyedReader(syntax: KeyedSyntax, row: Row): Reader {
  const scan = pairScanners[syntax.kind];
  const fitsUsual = layoutMatcher(syntax.usual, row);
  const pairs = new Pairs();
  const known = new Map(syntax.keys.map(([name, target]): [string, Key] => [name, { name, target, writers: {} }]));
  // Names are never taken here, so that every parser of a file gives a late key the same one.
  const names = new Names([...row.columns, ...syntax.keys.flatMap(([, target]) => targetColumns(target))]);
  /** The keys of the line, in order. Most lines have those of the line before. */
  const keys: Key[] = [];

  const standIns = (syntax.standIns ?? []).map((standIn) => ({
    standIn,
    looks: new RegExp(standIn.looks ?? '', 'i'),
    key: { name: '', target: standIn.target, writers: {} },
  }));
  let mayHaveStandIn = false;

  function lateKey(name: string): Key {
    const plain = plainName(name);
    const isStandIn = standIns.some(({ standIn }) => standIn.names.includes(plain));
    return { name, target: { column: names.free(name), as: 'inferred' }, writers: {}, ...(isStandIn && { plain }) };
  }

  /** The place in the line of the best key that stands in, or -1. */
  function placeOf(text: string, { names, replaces }: StandIn, looks: RegExp): number {
    let [best, bestRank] = [-1, Infinity];
    for (let index = 0; index < pairs.count; index++) {
      const { name, plain } = keys[index];
      if (replaces.includes(name)) return -1;
      const rank = plain === undefined || pairs.kinds[index] === 'null' ? -1 : names.indexOf(plain);
      if (rank >= 0 && rank < bestRank && looks.test(unescape(rawValue(text, pairs, index))))
        [best, bestRank] = [index, rank];
    }
    return best;
  }

  function lookUpKeys(): string | undefined {
    let added = 0;
    mayHaveStandIn = false;
    let hasRequired = syntax.required === undefined;
    for (let index = 0; index < pairs.count; index++) {
      const name = pairs.keys[index];
      if (keys[index]?.name !== name) keys[index] = known.get(name) ?? lateKey(name);
      mayHaveStandIn ||= keys[index].plain !== undefined;
      if (!keys[index].writers[pairs.kinds[index]] && !row.has(keys[index].target.column)) added++;
      hasRequired ||= name === syntax.required;
    }
    if (!hasRequired) return `it is not a request: it has no field '${syntax.required}'`;
    return row.columns.length + added > MAX_COLUMNS ? TOO_MANY_COLUMNS : undefined;
  }

  function write(text: string, index: number, key: Key): void {
    let kind = pairs.kinds[index];
    let raw = rawValue(text, pairs, index);
    if (syntax.dateKey !== undefined && key.target.as === 'time') {
      const dateAt = pairs.keys.indexOf(syntax.dateKey);
      if (dateAt >= 0 && dateAt < pairs.count && /^\d\d?:/.test(raw)) raw = `${rawValue(text, pairs, dateAt)} ${raw}`;
    }
    const entries = kind === 'list' && syntax.joinsLists && listOfStrings.exec(raw);
    if (entries)
      [kind, raw] = ['string', entries[1].replace(/\\.|", ?"/gs, (found) => (found[0] === '"' ? ', ' : found))];
    if (!key.writers[kind]) {
      if (key === keys[index]) known.set(key.name, key);
      for (const column of targetColumns(key.target)) row.slot(column);
      key.writers[kind] = kind === 'null' ? () => {} : row.writer(targetOfKind(key.target, kind));
    }
    key.writers[kind]!(raw);
  }

  function writeAll(text: string, times: boolean): void {
    for (let index = 0; index < pairs.count; index++) {
      if ((keys[index].target.as === 'time') === times) write(text, index, keys[index]);
    }
    if (!mayHaveStandIn) return;
    for (const { standIn, looks, key } of standIns) {
      const index = (key.target.as === 'time') === times ? placeOf(text, standIn, looks) : -1;
      if (index >= 0) write(text, index, key);
    }
  }

  return {
    read(text) {
      if (fitsUsual(text)) return true;
      if ((row.problem = scan(text, pairs) ?? lookUpKeys()) !== undefined) return true;
      writeAll(text, true);
      if (row.problem === undefined) writeAll(text, false);
      return true;
    },
  };
}
