import { DAY, fromWallClock, HOUR, MINUTE, parseZone, UTC, type Zone } from '../../../plan/zone.js';
import { excerpt } from '../excerpt.js';
import type { TimeSettings } from '../spec.js';
import { formOf, knownForms, type TimeParts } from './forms.js';
import { monthNumber } from './months.js';

/** Hours east of UTC. Names that several zones go by (CST, IST, BST) are left out. */
export const namedOffsets = new Map(
  Object.entries({
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3, MSK: 3 },
    ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, JST: 9, KST: 9, HKT: 8, SGT: 8 },
    ...{ AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);

export const LONGEST_TIME = 80;

const AMBIGUOUS = "could be day first or month first; give --time-format, such as '%d/%m/%Y %H:%M:%S'";
const UNKNOWN = 'is not a time of a known form; give --time-format';
const IMPOSSIBLE = 'is not a possible date and time';

/** The pieces of a time in one of the known forms. */
export function timeParts(text: string): TimeParts | undefined {
  if (text.length > LONGEST_TIME) return undefined;
  for (const form of knownForms) {
    const match = form.exec(text);
    if (match) return match.groups;
  }
  return undefined;
}

export const hasZone = ({ epoch, zone, place }: TimeParts): boolean => (epoch ?? zone ?? place) !== undefined;

/** Hours, or hours and minutes. A number such as -300 or +60 is minutes, of which programs differ about the sign. */
const PLAIN_OFFSET = /^(?:UTC|GMT)?[+-](?:(?:0?\d|1[0-4])(?::\d\d)?|(?:0\d|1[0-4])\d\d)$/;

/** The pieces of a zone that is logged apart from its time. */
export function zoneParts(text: string): Pick<TimeParts, 'zone' | 'place'> | undefined {
  const { zone, place } = timeParts(`2000-01-01 00:00 ${text}`) ?? {};
  if (place !== undefined) return { place };
  return zone === text && (PLAIN_OFFSET.test(text) || /^(Z|[A-Za-z]{2,5})$/.test(text)) ? { zone } : undefined;
}

/** Seconds to nanoseconds, told apart by their length. Digits are cut as text, because a double would round them. */
function epochMilliseconds(text: string): number {
  const [whole, fraction = ''] = (/e/i.test(text) ? Number(text).toFixed(6) : text).split('.');
  const spareDigits = whole.length <= 11 ? -3 : whole.length <= 14 ? 0 : whole.length <= 17 ? 3 : 6;
  return Number((whole + fraction.padEnd(3, '0')).slice(0, whole.length - spareDigits));
}

function midnight(year: number, month: number, day: number): number {
  const start = Date.UTC(year, month - 1, day);
  return year >= 1000 && month >= 1 && month <= 12 && day >= 1 && start < Date.UTC(year, month) ? start : NaN;
}

function sinceMidnight({ hours = '0', minutes = '0', seconds = '0', fraction = '', half }: TimeParts): number {
  // 60 seconds is a leap second.
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 60) return NaN;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours;
  return hour * HOUR + +minutes * MINUTE + +seconds * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
}

function offsetMinutes(zone: string): number | undefined {
  const parts = /([+-])(\d\d?):?(\d\d)?$/.exec(zone.replace(/([+-])(\d{3})$/, '$10$2'));
  if (!parts) {
    const hours = namedOffsets.get(zone.toUpperCase());
    return hours === undefined ? undefined : hours * 60;
  }
  const minutes = +parts[2] * 60 + +(parts[3] ?? 0);
  if (minutes > 18 * 60 || +parts[3] > 59) return NaN;
  return parts[1] === '-' ? 0 - minutes : minutes;
}

/** How far a column's times without a year have come. */
export interface YearProgress {
  /** The midnight that began the latest one's day. */
  day?: number;
  /** Whether some time would have been in the next year, but for `lastYear`. */
  heldBack?: boolean;
}

const zones = new Map<string, Zone>();

function zoneNamed(name: string): Zone | undefined {
  try {
    if (!zones.has(name)) zones.set(name, parseZone(name));
  } catch {
    // The caller rejects the line.
  }
  return zones.get(name);
}

/** Reads one column's times in the order they were logged. */
export class TimeReader {
  /** The offset that the latest time was logged with, in minutes east of UTC. */
  offset: number | undefined;
  /** Why the latest time was NaN: the end of a sentence that begins with that time. */
  problem = '';
  /** Readers of one column share it. */
  progress: YearProgress = {};
  /** The zone of the next time if it names none, as another field of its line gives it. */
  zoneApart: string | undefined;
  private readonly forms: RegExp[];
  private latestText: string | undefined;
  private latestZone: string | undefined;
  private latestDay: number | undefined;
  private latest = NaN;
  private zone: { text?: string; minutes?: number } = {};

  constructor(
    private readonly settings: TimeSettings,
    format?: string,
  ) {
    this.forms = [settings.format, format].filter((each) => each !== undefined).map(formOf);
  }

  /** Epoch milliseconds, or NaN. */
  read(text: string): number {
    const isSame = text === this.latestText && this.zoneApart === this.latestZone;
    if (isSame && this.progress.day === this.latestDay) return this.latest;
    this.latestText = text;
    this.latestZone = this.zoneApart;
    this.offset = undefined;
    this.problem = IMPOSSIBLE;
    const parts = this.partsOf(text);
    this.latest = parts ? this.inZoneApart(parts) : this.fail(UNKNOWN);
    this.latestDay = this.progress.day;
    return this.latest;
  }

  partsOf(padded: string): TimeParts | undefined {
    const text = padded.trim();
    if (text.length > LONGEST_TIME) return undefined;
    for (const form of this.forms) {
      const match = form.exec(text);
      if (match) return match.groups;
    }
    return timeParts(text);
  }

  private fail(problem: string): number {
    this.problem = problem;
    return NaN;
  }

  private inZoneApart(parts: TimeParts): number {
    const text = this.zoneApart;
    if (text === undefined || text === '-' || hasZone(parts)) return this.instant(parts);
    const zone = zoneParts(text);
    return zone
      ? this.instant({ ...parts, ...zone })
      : this.fail(`has ${excerpt(text)} for its zone, which is of no known form`);
  }

  private instant(parts: TimeParts): number {
    if (parts.epoch !== undefined) return epochMilliseconds(parts.epoch);
    const wallClock = this.date(parts) + sinceMidnight(parts);
    if (Number.isNaN(wallClock)) return NaN;
    if (parts.place !== undefined) {
      const zone = zoneNamed(parts.place);
      if (!zone) return this.fail('names no known time zone');
      const instant = fromWallClock(zone, wallClock);
      this.offset = (wallClock - instant) / MINUTE;
      return instant;
    }
    if (parts.zone !== this.zone.text) this.zone = { text: parts.zone, minutes: offsetMinutes(parts.zone ?? '') };
    this.offset = this.zone.minutes;
    if (this.offset !== undefined) return wallClock - this.offset * MINUTE;
    if (parts.zone !== undefined && !this.settings.zone) return this.fail('names no certain time zone; give --tz');
    return fromWallClock(this.settings.zone ?? UTC, wallClock);
  }

  private date(parts: TimeParts): number {
    let { month = '1', day = '1' } = parts;
    if (parts.first !== undefined && parts.second !== undefined) {
      const { order } = this.settings;
      if (!order && +parts.first !== +parts.second && +parts.first <= 12 && +parts.second <= 12) {
        return this.fail(AMBIGUOUS);
      }
      const dayFirst = order ? order === 'dayFirst' : +parts.first > 12;
      [day, month] = dayFirst ? [parts.first, parts.second] : [parts.second, parts.first];
    }
    const monthIndex = month.charCodeAt(0) <= 0x39 ? +month : monthNumber(month);
    if (Number.isNaN(monthIndex)) return this.fail('has no known month name');
    if (parts.year === undefined && parts.dayOfYear === undefined) return this.withoutYear(monthIndex, +day);
    const written = parts.year === undefined ? (this.settings.year ?? NaN) : +parts.year;
    const year = parts.year?.length === 2 ? written + (written < 69 ? 2000 : 1900) : written;
    if (parts.dayOfYear === undefined) return midnight(year, monthIndex, +day);
    const start = Date.UTC(year, 0, +parts.dayOfYear);
    return new Date(start).getUTCFullYear() === year ? start : NaN;
  }

  /** A log runs forward, so a date far behind the last is in the next year. One just behind it is a straggler. */
  private withoutYear(month: number, day: number): number {
    if (this.settings.year === undefined) return this.fail('has no year, unlike the first lines of its file');
    const previous = this.progress.day;
    let year = previous === undefined ? this.settings.year : new Date(previous).getUTCFullYear();
    if (previous !== undefined) {
      const ahead = Date.UTC(year, month - 1, day) - previous;
      if (ahead > 335 * DAY) year--;
      else if (ahead < -60 * DAY && year < (this.settings.lastYear ?? Infinity)) year++;
      else if (ahead < -60 * DAY) this.progress.heldBack = true;
    }
    const start = midnight(year, month, day);
    if (!Number.isNaN(start)) this.progress.day = start;
    return start;
  }
}
