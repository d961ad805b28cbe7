import { UsageError } from './errors.js';

/** A fixed offset east of UTC, or an IANA zone. `name` is 'UTC', '+05:45' or 'Europe/Paris'. */
export interface Zone {
  readonly name: string;
  readonly fixedMinutes?: number;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const UTC: Zone = { name: 'UTC', fixedMinutes: 0 };

export function offsetText(minutes: number): string {
  const two = (part: number): string => String(Math.floor(part)).padStart(2, '0');
  return `${minutes < 0 ? '-' : '+'}${two(Math.abs(minutes) / 60)}:${two(Math.abs(minutes) % 60)}`;
}

export function fixedZone(minutes: number): Zone {
  return minutes === 0 ? UTC : { name: offsetText(minutes), fixedMinutes: minutes };
}

export function parseZone(text: string): Zone {
  if (/^(UTC|GMT|Z)$/i.test(text)) return UTC;
  const offset = /^(?:UTC|GMT)?([+-])(1[0-7]|0?\d)(?::?([0-5]\d))?$/i.exec(text);
  if (offset) return fixedZone((offset[1] === '-' ? -1 : 1) * (Number(offset[2]) * 60 + Number(offset[3] ?? 0)));
  try {
    // Intl would take 'IST' or 'BST' for one of the several zones that go by them.
    if (text.includes('/')) {
      const known = clockIn(text).resolvedOptions().timeZone;
      return known === 'UTC' ? UTC : { name: /^[A-Z][a-z]+\/[A-Z]/.test(text) ? spelled(text, known) : known };
    }
  } catch {
    // Reported below.
  }
  throw new UsageError(
    `unknown time zone '${text}'; give an IANA name such as Europe/Paris, or an offset such as -04:00`,
  );
}

/** Intl answers 'Asia/Calcutta' for 'Asia/Kolkata': keep the user's name unless only its case is off. */
function spelled(typed: string, known: string): string {
  return typed.toLowerCase() === known.toLowerCase() ? known : typed;
}

const clocks = new Map<string, Intl.DateTimeFormat>();

function clockIn(timeZone: string): Intl.DateTimeFormat {
  let clock = clocks.get(timeZone);
  if (!clock)
    clocks.set(timeZone, (clock = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })));
  return clock;
}

const offsetsByDay = new Map<string, number>();

function askOffset(name: string, instant: number): number {
  const parts = /GMT([+-])(\d\d):(\d\d)/.exec(clockIn(name).format(instant));
  return parts ? (parts[1] === '-' ? -1 : 1) * (Number(parts[2]) * 60 + Number(parts[3])) : 0;
}

function offsetAtMidnight(name: string, day: number): number {
  const key = name + day;
  let minutes = offsetsByDay.get(key);
  if (minutes === undefined) offsetsByDay.set(key, (minutes = askOffset(name, day * DAY)));
  return minutes;
}

/** Minutes east of UTC at an instant. Intl is slow, so it is asked each time only on the days when clocks change. */
export function offsetAt(zone: Zone, instant: number): number {
  if (zone.fixedMinutes !== undefined) return zone.fixedMinutes;
  const day = Math.floor(instant / DAY);
  const atStart = offsetAtMidnight(zone.name, day);
  return atStart === offsetAtMidnight(zone.name, day + 1) ? atStart : askOffset(zone.name, instant);
}

/** What the zone's clocks show at an instant, as milliseconds to be read with Date's UTC methods. */
export function toWallClock(zone: Zone, instant: number): number {
  return instant + offsetAt(zone, instant) * MINUTE;
}

/** The instant of a clock reading: the earlier one where it occurs twice, and moved forward where it is skipped. */
export function fromWallClock(zone: Zone, wallClock: number): number {
  const byOffsetBefore = wallClock - offsetAt(zone, wallClock - DAY) * MINUTE;
  if (toWallClock(zone, byOffsetBefore) === wallClock) return byOffsetBefore;
  const byOffsetAfter = wallClock - offsetAt(zone, wallClock + DAY) * MINUTE;
  return toWallClock(zone, byOffsetAfter) === wallClock ? byOffsetAfter : byOffsetBefore;
}

/** ISO 8601 with the zone's offset, and with milliseconds only where there are some. */
export function isoTime(zone: Zone, instant: number): string {
  const clock = new Date(toWallClock(zone, instant)).toISOString().replace(/(\.000)?Z$/, '');
  return clock + offsetText(offsetAt(zone, instant));
}
