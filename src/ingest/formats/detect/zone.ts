import { excerpt } from '../excerpt.js';
import { plainName } from '../names.js';
import type { TimeSettings } from '../spec.js';
import { hasZone, namedOffsets, TimeReader, zoneParts } from '../time/reader.js';
import { KeyChooser, type Values } from './keys.js';

const sureNames = 'tz timezone tzname timezonename timezoneid tzoffset timezoneoffset utcoffset gmtoffset'.split(' ');
/** These may as well be a data centre, or a place in a queue. */
const doubtfulNames = ['zone', 'offset'];

function isPlainlyZone(text: string): boolean {
  const parts = zoneParts(text);
  return parts?.place !== undefined || namedOffsets.has(text) || (parts !== undefined && /\d:?\d\d$/.test(text));
}

/** The key that gives the zone of times that name none, if there is one. */
export function zoneKeyOf(
  records: readonly Values[],
  timeKey: string,
  settings: TimeSettings,
): { zoneKey?: string; notices: string[] } {
  const chooser = new KeyChooser(records);
  const reader = new TimeReader(settings);
  const times = chooser.valuesOf(timeKey).flatMap((text) => reader.partsOf(text) ?? []);
  if (times.every(hasZone)) return { notices: [] };

  const named = (names: readonly string[]): string[] => chooser.keys.filter((key) => names.includes(plainName(key)));
  const holds = (key: string, isZone: (text: string) => unknown): boolean =>
    chooser.valuesOf(key).filter(isZone).length > chooser.valuesOf(key).length * 0.75;
  const zoneKey =
    named(sureNames).find((key) => holds(key, zoneParts)) ??
    named(doubtfulNames).find((key) => holds(key, isPlainlyZone));
  // It could be the zone of a visitor, beside the server's time.
  if (zoneKey !== undefined)
    return { zoneKey, notices: [`its times are read in the zone that its '${zoneKey}' gives`] };

  const unread = named(sureNames).flatMap((key) => {
    const odd = chooser.valuesOf(key).find((text) => !zoneParts(text));
    return odd === undefined
      ? []
      : `its '${key}' (${excerpt(odd)}) is no zone of a known form, and is not applied to its times; give --tz`;
  });
  return { notices: unread };
}
