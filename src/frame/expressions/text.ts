import { TimeReader } from '../../ingest/formats/time/reader.js';
import { LognbError, suggestion } from '../../plan/errors.js';
import { call, literal, type Expression } from '../../plan/expression.js';
import { groupNames, portablePattern } from '../../plan/portable-pattern.js';
import type { Shape, Value } from '../../plan/schema.js';
import type { Zone } from '../../plan/zone.js';
import { wrongArgument } from '../wrong-argument.js';

/** An expression that a pure JavaScript function computes, once per distinct text. */
export function perText(name: string, text: Expression, result: Shape, compute: (text: string) => Value): Expression {
  return {
    kind: 'perValue',
    name,
    args: [text],
    accepts: ['string'],
    result,
    compute: compute as (value: Value) => Value,
  };
}

/** Without the flags that make a RegExp remember its last match. */
function stateless(name: string, pattern: RegExp): RegExp {
  if (!(pattern instanceof RegExp)) throw wrongArgument(name, 'a RegExp such as /\\d+/', pattern);
  return new RegExp(
    pattern.sticky ? `(?<![^])(?:${pattern.source})` : pattern.source,
    pattern.flags.replace(/[gy]/g, ''),
  );
}

export function matches(text: Expression, given: RegExp): Expression {
  const pattern = stateless('matches', given);
  const portable = portablePattern(pattern);
  if (portable !== undefined) return call('matches', text, literal(portable));
  return perText('matches', text, { type: 'boolean' }, (value) => pattern.test(value));
}

export function regexpExtract(text: Expression, given: RegExp, group?: number | string): Expression {
  const pattern = stateless('regexpExtract', given);
  const index = groupIndex(pattern, group);
  const portable = portablePattern(pattern, index);
  if (portable !== undefined) return call('regexpExtract', text, literal(portable));
  return perText('regexpExtract', text, { type: 'string' }, (value) => {
    const match = pattern.exec(value);
    return match && (match[index] ?? '');
  });
}

/** The default is the first group, or the whole match where there is none. */
function groupIndex(pattern: RegExp, wanted?: number | string): number {
  const names = groupNames(pattern);
  const index = typeof wanted === 'string' ? names.indexOf(wanted) + 1 || NaN : (wanted ?? Math.min(1, names.length));
  if (Number.isInteger(index) && index >= 0 && index <= names.length) return index;
  const choices =
    typeof wanted === 'string'
      ? suggestion(
          wanted,
          names.filter((name) => name !== null),
        )
      : `choose from 0 to ${names.length}`;
  throw new LognbError(`${String(pattern)} has no group '${wanted}'; ${choices}`);
}

export function urlDecode(text: Expression): Expression {
  const encoded = call('when', call('contains', text, literal('%')), text, literal(null));
  return call('coalesce', perText('urlDecode', encoded, { type: 'string' }, decodePercents), text);
}

/** Escapes that do not spell UTF-8 stay as written. */
function decodePercents(text: string): string {
  return text.replace(/%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3}/gi, (escape) => {
    try {
      return decodeURIComponent(escape);
    } catch {
      return escape;
    }
  });
}

/** Reads texts as the log readers do, and numbers likewise or as epoch milliseconds. Null where a value is no time. */
export function toTime(value: Expression, numbers: 'asLogged' | 'milliseconds', format?: string): Expression {
  const readers = new Map<Zone, TimeReader>();
  const compute = (found: Value, zone: Zone): Value => {
    if (found instanceof Date || (typeof found !== 'string' && numbers === 'milliseconds'))
      return Number.isNaN(new Date(Number(found)).getTime()) ? null : new Date(Number(found));
    const given = String(found);
    if (!readers.has(zone)) readers.set(zone, new TimeReader({ zone, format }));
    const reader = readers.get(zone)!;
    const instant = reader.read(given);
    if (!Number.isNaN(instant)) return new Date(instant);
    if (reader.problem.includes('--time-format') && /^\s*\d\d?[/.-]\d\d?[/.-]\d/.test(given)) {
      throw new LognbError(
        `'${given}' could be day first or month first; give F.parseTime a format such as '%d/%m/%Y'`,
      );
    }
    return null;
  };
  const accepts = ['string', 'integer', 'float', 'time', 'date'] as const;
  return { kind: 'perValue', name: 'parseTime', args: [value], accepts, result: { type: 'time' }, compute };
}
