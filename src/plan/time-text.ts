import { LognbError } from './errors.js';
import type { Typed } from './expression.js';
import { DAY, HOUR, MINUTE, parseZone } from './zone.js';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,3})?)?\s?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** What a text such as '1995-07-02' or '1995-07-02 13:30' stands for beside a time or a date. */
export function timeFromText(text: string, type: 'time' | 'date'): Typed {
  const [, day, minutes, seconds = '', offset] = ISO_TIME.exec(text) ?? [];
  const wallClock = Date.parse(`${day}T${minutes ?? '00:00'}${seconds}Z`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(wallClock) || !new Date(wallClock).toISOString().startsWith(day) || (type === 'date' && minutes)) {
    const examples =
      type === 'date' ? `'2025-02-03'` : `'2025-02-03', '2025-02-03 13:30' or '2025-02-03T13:30:00+01:00'`;
    throw new LognbError(`'${text}' is not a ${type}; write it like ${examples}`);
  }
  const shape = { type };
  if (type === 'date') return { kind: 'literal', value: day, shape };
  if (!offset) return { kind: 'clock', wallClock, shape };
  return { kind: 'literal', value: new Date(wallClock - (parseZone(offset).fixedMinutes ?? 0) * MINUTE), shape };
}

const unitLengths: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };

/** The milliseconds in a text such as '5m'. */
export function parsePeriod(text: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?) ?(ms|[smhdw])$/.exec(text) ?? [];
  const length = Math.round(Number(count) * unitLengths[unit]);
  if (length > 0) return length;
  throw new LognbError(`'${text}' is not a length of time; write it like '30s', '5m', '1h', '1d' or '1w'`);
}
