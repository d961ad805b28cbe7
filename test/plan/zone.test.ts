import { expect, test } from 'vitest';
import { fromWallClock, isoTime, parseZone } from '../../src/plan/zone.js';

test.each([
  ['utc', 'UTC'],
  ['+0000', 'UTC'],
  ['-4', '-04:00'],
  ['UTC+05:45', '+05:45'],
  ['-0330', '-03:30'],
  ['europe/paris', 'Europe/Paris'],
  ['Asia/Kolkata', 'Asia/Kolkata'],
])('%s is the zone %s', (text, name) => {
  expect(parseZone(text).name).toBe(name);
});

test.each(['IST', 'Mars/Olympus', '+25:00', ''])('%j is refused', (text) => {
  expect(() => parseZone(text)).toThrow(/give an IANA name/);
});

test.each([
  ['an ordinary reading', '2025-07-01T12:00', '2025-07-01T12:00:00+02:00'],
  ['one that occurs twice', '2025-10-26T02:30', '2025-10-26T02:30:00+02:00'],
  ['the first after that', '2025-10-26T03:00', '2025-10-26T03:00:00+01:00'],
  ['one that is skipped', '2025-03-30T02:30', '2025-03-30T03:30:00+02:00'],
])('%s of a clock has one instant', (_, reading, expected) => {
  const paris = parseZone('Europe/Paris');
  expect(isoTime(paris, fromWallClock(paris, Date.parse(`${reading}Z`)))).toBe(expected);
});
