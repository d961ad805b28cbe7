import { DAY, fromWallClock, HOUR, MINUTE, toWallClock, type Zone } from '../../plan/zone.js';
import { multiplesAround, type Scale, type Tick } from './number-scale.js';

export const monthNames = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** Stands for a calendar month wherever a step is given in milliseconds. No fixed step is this long. */
export const MONTH = 30.436875 * DAY;

const roundSteps = [
  ...[1, 10, 100, 1000, 2000, 5000, 15_000, 30_000],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14].map((days) => days * DAY),
];
const monthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000].map((months) => months * MONTH);

/** The least round length of time that reaches `least`. */
export const roundDuration = (least: number): number =>
  roundSteps.find((step) => step >= least) ?? Math.ceil(least / (7 * DAY)) * 7 * DAY;

export function durationLabel(step: number): string {
  const units = Object.entries({ week: 7 * DAY, day: DAY, hour: HOUR, minute: MINUTE, second: 1000, millisecond: 1 });
  const [name, length] = units.find(([, unit]) => step % unit === 0)!;
  return step === length ? name : `${step / length} ${name}s`;
}

const dayLabel = (clock: Date): string => `${monthNames[clock.getUTCMonth()]} ${clock.getUTCDate()}`;

function clockLabel(clock: Date, step: number): string {
  return clock.toISOString().slice(-13, step < 1000 ? -1 : step < MINUTE ? -5 : -8);
}

export function clockReading(wallClock: number, step: number): string {
  const clock = new Date(wallClock);
  if (step >= MONTH) return clock.getUTCMonth() ? monthNames[clock.getUTCMonth()] : String(clock.getUTCFullYear());
  return wallClock % DAY === 0 ? dayLabel(clock) : clockLabel(clock, step);
}

const FIRST_MONDAY = 4 * DAY;

function roundReadings(from: number, to: number, step: number): number[] {
  if (step < MONTH) {
    const origin = step >= 7 * DAY ? FIRST_MONDAY : 0;
    return multiplesAround(from - origin, to - origin, step).map((reading) => reading + origin);
  }
  const month = (clock: number): number => new Date(clock).getUTCFullYear() * 12 + new Date(clock).getUTCMonth();
  const months = multiplesAround(month(from), month(to), Math.round(step / MONTH));
  return months.map((count) => new Date(0).setUTCFullYear(0, count));
}

/** Ticks at round readings of the zone's clock, at most `intervals` steps apart and no finer than `finest`. */
export function timeScale(zone: Zone, [first, last]: readonly number[], intervals: number, finest = 1): Scale {
  const margin = first === last ? Math.max(finest, MINUTE) : 0;
  const max = last + margin;
  // A log that begins a few seconds after midnight should still get that day's label.
  const sinceMidnight = ((toWallClock(zone, first) % DAY) + DAY) % DAY;
  const min = first - (sinceMidnight < (last - first) / 50 ? sinceMidnight : margin);
  const least = Math.max((max - min) / intervals, finest >= DAY ? Math.min(finest, DAY) : 1);
  const step = [...roundSteps, ...monthSteps].find((round) => round >= least) ?? monthSteps.at(-1)!;
  const ticks: Tick[] = roundReadings(toWallClock(zone, min), toWallClock(zone, max), step)
    .map((reading) => ({ reading, value: fromWallClock(zone, reading) }))
    .filter(
      ({ reading, value }) => value >= min && value <= max && (step >= DAY || toWallClock(zone, value) === reading),
    )
    .map(({ reading, value }) => ({ value, label: clockReading(reading, step) }));
  return { min, max, ticks, position: (value) => (value - min) / (max - min) };
}

export const zoneLabel = (zone: Zone): string => (/^[+-]/.test(zone.name) ? `UTC${zone.name}` : zone.name);

/** The days from one instant to another, with the year that ticks leave out. */
export function daysLabel(zone: Zone, first: number, last: number): string {
  const [from, to] = [first, last].map((instant) => new Date(toWallClock(zone, instant)));
  const full = (clock: Date): string => `${dayLabel(clock)}, ${clock.getUTCFullYear()}`;
  if (full(from) === full(to)) return full(to);
  return `${from.getUTCFullYear() === to.getUTCFullYear() ? dayLabel(from) : full(from)} to ${full(to)}`;
}

/** Names for instants that stand alone, as precise as it takes to tell them apart. */
export function timeLabels(zone: Zone, instants: readonly number[]): string[] {
  const readings = instants.map((instant) => toWallClock(zone, instant));
  const step = [DAY, MINUTE, 1000].find((unit) => readings.every((reading) => reading % unit === 0)) ?? 1;
  return readings.map((reading) => {
    const clock = new Date(reading);
    return clock.toISOString().slice(0, -14) + (step === DAY ? '' : ` ${clockLabel(clock, step)}`);
  });
}
