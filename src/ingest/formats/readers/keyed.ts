import { excerpt } from '../excerpt.js';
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
  /** Only of a key that the sample did not have: its `plainName`, or empty if no stand-in goes by that. */
  readonly plain?: string;
}

/** Among a row's notices. No column has this name. */
const RENAMED = '\0renamed';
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
  /** The places in the line of the keys that the sample did not have. */
  const late: number[] = [];

  function lateKey(name: string): Key {
    const plain = plainName(name);
    const isStandIn = standIns.some(({ standIn }) => standIn.names.includes(plain));
    return { name, target: { column: names.free(name), as: 'inferred' }, writers: {}, plain: isStandIn ? plain : '' };
  }

  /** The place of a key in the line, or -1. */
  function placeOf(name: string | undefined): number {
    const index = name === undefined ? -1 : pairs.keys.indexOf(name);
    return index < pairs.count ? index : -1;
  }

  function placeOfBest(text: string, { names, replaces }: StandIn, looks: RegExp): number | undefined {
    const rank = (index: number): number => names.indexOf(keys[index].plain!);
    const [best] = late
      .filter(
        (index) =>
          rank(index) >= 0 && pairs.kinds[index] !== 'null' && looks.test(unescape(rawValue(text, pairs, index))),
      )
      .sort((a, b) => rank(a) - rank(b));
    return best !== undefined && replaces.every((name) => placeOf(name) < 0) ? best : undefined;
  }

  function noteRenamedKey(): void {
    const [key, column] = syntax.steady?.find(([key, column]) => placeOf(key) < 0 && row.get(column) === null) ?? [];
    if (key === undefined) return;
    const others = excerpt(late.map((index) => keys[index].name).join(', '));
    row.notices.set(
      RENAMED,
      `its '${column}' is null on later lines that have no ${excerpt(key)}; they have new keys (${others})`,
    );
  }

  function lookUpKeys(): string | undefined {
    let added = 0;
    late.length = 0;
    let hasRequired = syntax.required === undefined;
    for (let index = 0; index < pairs.count; index++) {
      const name = pairs.keys[index];
      if (keys[index]?.name !== name) keys[index] = known.get(name) ?? lateKey(name);
      if (keys[index].plain !== undefined) late.push(index);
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
      const dateAt = placeOf(syntax.dateKey);
      if (dateAt >= 0 && /^\d\d?:/.test(raw)) raw = `${rawValue(text, pairs, dateAt)} ${raw}`;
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
    if (!late.some((index) => keys[index].plain)) return;
    for (const { standIn, looks, key } of standIns) {
      const index = (key.target.as === 'time') === times ? placeOfBest(text, standIn, looks) : undefined;
      if (index !== undefined) write(text, index, key);
    }
  }

  return {
    read(text) {
      if (fitsUsual(text)) return true;
      if ((row.problem = scan(text, pairs) ?? lookUpKeys()) !== undefined) return true;
      const zoneAt = placeOf(syntax.zoneKey);
      if (zoneAt >= 0 && pairs.kinds[zoneAt] !== 'null')
        row.zone = unescape(rawValue(text, pairs, zoneAt)) || undefined;
      writeAll(text, true);
      if (row.problem !== undefined) return true;
      writeAll(text, false);
      if (late.length > 0 && !row.notices.has(RENAMED)) noteRenamedKey();
      return true;
    },
  };
}
