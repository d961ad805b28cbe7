import { DAY } from '../../../plan/zone.js';
import type { TimeSettings } from '../spec.js';
import { TimeReader } from '../time/reader.js';

export interface FileFacts {
  /** The file's name and modification time (epoch milliseconds) tell the year of times that have none. */
  readonly name?: string;
  readonly modified?: number;
}

/** The latest that a file's lines can be, and how that is known. */
function lastMoment({ name = '', modified }: FileFacts): [instant: number, source: string] {
  const date = /(?<!\d)((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?([0-3]\d)(?:\d\d)?(?!\d)[^/\\]*$/.exec(name);
  if (date) return [Date.UTC(+date[1], +date[2] - 1, +date[3]), 'the date in its name'];
  return modified === undefined ? [Date.now(), "today's date"] : [modified, 'when it was last changed'];
}

/** Works out from a sample's times what they leave unsaid: the order of day and month, and the year. */
export function settleTimes(
  texts: readonly string[],
  given: TimeSettings,
  file: FileFacts,
  format?: string,
): { times: TimeSettings; notices: string[] } {
  const distinct = texts.filter((text, index) => text !== texts[index - 1]);
  const reader = new TimeReader(given, format);
  const parts = distinct.map((text) => reader.partsOf(text));
  const [dayFirst, monthFirst] = (['first', 'second'] as const).map((piece) =>
    parts.some((each) => Number(each?.[piece]) > 12),
  );
  const times: TimeSettings = {
    ...given,
    ...(dayFirst !== monthFirst && { order: dayFirst ? 'dayFirst' : 'monthFirst' }),
  };

  const yearless = distinct.filter((_, index) => parts[index] && !parts[index].year && !parts[index].epoch);
  if (yearless.length === 0) return { times, notices: [] };
  const [last, source] = lastMoment(file);
  // Two days allow for the zone and for a file named after the day on which it began.
  const latest = last + 2 * DAY;
  const lastYear = new Date(latest).getUTCFullYear();
  const misfits = (year: number): number => {
    const inYear = new TimeReader({ ...times, year }, format);
    return yearless.filter((text) => !(inYear.read(text) <= latest)).length;
  };
  // Five years reach back to a 29 February.
  const [{ year }] = [0, 1, 2, 3, 4]
    .map((back) => ({ year: lastYear - back, misfits: misfits(lastYear - back) }))
    .sort((a, b) => a.misfits - b.misfits);
  const notice = `its times have no year; they are taken to begin in ${year}, going by ${source}`;
  return { times: { ...times, year, lastYear }, notices: [notice] };
}
