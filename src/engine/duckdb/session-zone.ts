import { LognbError } from '../../plan/errors.js';
import type { Zone } from '../../plan/zone.js';

/** Places whose clocks have stood at an offset that is not a whole hour since before there were web servers. */
const steadyPlaces: Readonly<Record<string, string>> = {
  '-09:30': 'Pacific/Marquesas',
  '+04:30': 'Asia/Kabul',
  '+05:30': 'Asia/Kolkata',
  '+05:45': 'Asia/Kathmandu',
  '+06:30': 'Asia/Yangon',
  '+09:30': 'Australia/Darwin',
};

/** The value for DuckDB's TimeZone setting, which would silently drop the minutes of an offset. */
export function timeZoneSetting({ name, fixedMinutes }: Zone): string {
  if (!fixedMinutes) return name;
  if (fixedMinutes % 60 === 0) return `Etc/GMT${fixedMinutes > 0 ? '-' : '+'}${Math.abs(fixedMinutes) / 60}`;
  if (name in steadyPlaces) return steadyPlaces[name];
  throw new LognbError(
    `SQL text cannot work with times at the offset ${name}; name the zone (such as --tz America/St_Johns), or use col() and F`,
  );
}
