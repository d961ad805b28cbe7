// A writer may rename a key long after the lines that detection reads, as an upgrade or a new configuration does.
import * as usual from '../definitions/key-names.js';
import { plainName } from '../names.js';
import type { KeyedSyntax, StandIn } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import type { Values } from './keys.js';

type Keys = KeyedSyntax['keys'];

/** An epoch, or a year and a clock. A late `t` or `date` of another kind must not reject its line. */
const TIME = /^\d{10}(?:\d{3}){0,3}(?:\.\d+)?$|^(?=.{0,60}\d{4}).{0,60}\d\d:\d\d/;

const usualNames: readonly usual.KeyNames[] = [
  { ...usual.timeNames, looks: TIME },
  ...usual.messageNames,
  ...[usual.statusNames, usual.requestNames, usual.urlNames, ...usual.requestPartNames, usual.queryNames],
  ...usual.accessNames,
];

/** Those of `entries`, best first, whose column one of `keys` fills. */
function standInsOf(entries: readonly usual.KeyNames[], keys: Keys): StandIn[] {
  return entries.toReversed().flatMap(({ names, looks, target }) => {
    // A request line takes the place of a URL and its other parts.
    const column = target.as === 'request' ? 'url' : target.column;
    const own = keys.filter(([, each]) => targetColumns(each).some(({ name }) => name === column));
    // A column that only happens to have the name holds something else, or holds it in another type.
    const isKept = own.every(([, { as }]) => (as === 'inferred') === (target.as === 'inferred'));
    return own.length > 0 && isKept ? { names, looks: looks?.source, replaces: own.map(([key]) => key), target } : [];
  });
}

/** Where one of these gives way to a key that is no stand-in, the user is told. */
export function steadyKeys(keys: Keys, records: readonly Values[]): KeyedSyntax['steady'] {
  return keys.flatMap(([key, { as, column }]) =>
    as !== 'inferred' && records.every((record) => record.has(key))
      ? [[key, as === 'request' ? 'url' : column] as const]
      : [],
  );
}

export const usualStandIns = (keys: Keys): StandIn[] => standInsOf(usualNames, keys);

/** Where a definition lists several keys for a column: those that the sample did not have. */
export function definedStandIns(defined: Keys, keys: Keys): StandIn[] {
  const unseen = defined.filter(([name]) => !keys.some(([key]) => key === name));
  return standInsOf(
    unseen.map(([key, target]) => ({ names: [plainName(key)], target })),
    keys,
  );
}
