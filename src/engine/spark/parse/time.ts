// The SQL for ingest/formats/time/reader.ts, made from the same forms and month names.
import { monthNames, type TimeSettings } from '../../../ingest/formats/index.js';
import { formOf, knownForms, type TimeParts } from '../../../ingest/formats/time/forms.js';
import { LONGEST_TIME, namedOffsets } from '../../../ingest/formats/time/reader.js';
import { DAY, HOUR, MINUTE, UTC } from '../../../plan/zone.js';
import { sparkDialect } from '../dialect.js';
import { stringLiteral } from '../quoting.js';
import { javaPattern } from './java-pattern.js';
import { cellsOf, matches, record, trimmed } from './regex.js';
import { when, type Steps } from './steps.js';

type Part = keyof TimeParts;
/** Each part's text, which is empty where the form has no such part. */
type Parts = Record<Part, string>;

const partNames: readonly Part[] = [
  ...(['year', 'month', 'day', 'dayOfYear', 'first', 'second', 'hours', 'minutes', 'seconds'] as const),
  ...(['fraction', 'half', 'zone', 'place', 'epoch'] as const),
];

const int = (text: string): string => when(`${text} <> ''`, `try_cast(${text} AS INT)`);
const intOr = (text: string, absent: number): string => `coalesce(${int(text)}, ${absent})`;

function partsOf(text: string, forms: readonly RegExp[], steps: Steps): Parts {
  const patterns = forms.map(({ source, flags }) => javaPattern(source, flags));
  const names = patterns.flatMap(({ groups }) => groups);
  const cells = partNames.map((part) => names.flatMap((name, index) => (name === part ? index + 1 : [])));
  const short = steps.let(when(`length(${text}) <= ${LONGEST_TIME}`, text));
  const anyForm = `(?:${patterns.map(({ source }) => source).join('|')})`;
  const found = steps.let(cellsOf(steps.let(record(short, anyForm, cells))));
  return Object.fromEntries(partNames.map((part, index) => [part, `${found}[${index + 1}]`])) as Parts;
}

/** Null for a key that is not in `values`. A map would be searched entry by entry, and would swell the plan. */
function lookUp(values: Iterable<readonly [string, number]>, key: string, steps: Steps): string {
  const table = stringLiteral([...values].map(([name, value]) => `|${name}=${String(value).padEnd(3)}`).join(''));
  const at = steps.let(when(`${key} <> ''`, `instr(${table}, '|' || ${key} || '=')`));
  return when(`${at} > 0`, `CAST(substr(${table}, ${at} + length(${key}) + 2, 3) AS INT)`);
}

function monthNumber(month: string, steps: Steps): string {
  const english = "array('Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec')";
  const usual = steps.let(
    when(`ascii(${month}) <= 57`, int(month), `CAST(array_position(${english}, ${month}) AS INT)`),
  );
  const name = steps.let(when(`${usual} = 0 AND ascii(${month}) > 57`, `lower(trim(TRAILING '.' FROM ${month}))`));
  return when(`${name} IS NULL`, usual, lookUp(monthNames(), name, steps));
}

/** Days since 1970, or null for a date that is impossible or ambiguous. */
function daysOf(parts: Parts, { order }: TimeSettings, steps: Steps): string {
  const [first, second] = [parts.first, parts.second].map((part) => steps.let(int(part)));
  const dayFirst = order
    ? String(order === 'dayFirst')
    : when(`greatest(${first}, ${second}) > 12 OR ${first} = ${second}`, `${first} > 12`);
  const settled = (a: string, b: string, named: string): string =>
    steps.let(`CASE WHEN ${first} IS NULL THEN ${named} WHEN ${dayFirst} THEN ${a} WHEN NOT ${dayFirst} THEN ${b} END`);
  const day = settled(first, second, int(parts.day));
  const month = settled(second, first, when(`${parts.dayOfYear} <> ''`, '1', monthNumber(parts.month, steps)));
  const written = steps.let(int(parts.year));
  const year = steps.let(when(`length(${parts.year}) = 2`, `${written} + if(${written} < 69, 2000, 1900)`, written));
  const start = steps.let(when(`${year} >= 1000 AND ${month} BETWEEN 1 AND 12`, `make_date(${year}, ${month}, 1)`));
  const dayOfYear = steps.let(int(parts.dayOfYear));
  return (
    `CASE WHEN ${dayOfYear} IS NOT NULL THEN ${when(`year(${start} + (${dayOfYear} - 1)) = ${year}`, `unix_date(${start}) + ${dayOfYear} - 1`)}` +
    ` WHEN ${day} BETWEEN 1 AND 28 OR ${day} BETWEEN 1 AND day(last_day(${start})) THEN unix_date(${start}) + ${day} - 1 END`
  );
}

function sinceMidnight(parts: Parts, steps: Steps): string {
  const [hours, minutes, seconds] = [parts.hours, parts.minutes, parts.seconds].map((part) =>
    steps.let(intOr(part, 0)),
  );
  const hour = when(`${parts.half} = ''`, hours, `${hours} % 12 + if(${parts.half} IN ('p', 'P'), 12, 0)`);
  const fraction = when(`${parts.fraction} = ''`, '0', `CAST(rpad(${parts.fraction}, 3, '0') AS INT)`);
  const isPossible = `${hours} <= if(${parts.half} = '', 23, 12) AND ${minutes} <= 59 AND ${seconds} <= 60`;
  return when(isPossible, `${hour} * ${HOUR} + ${minutes} * ${MINUTE} + ${seconds} * 1000 + ${fraction}`);
}

/** Minutes east of UTC, or null where the zone is absent or its name is uncertain; and whether it is possible. */
function offsetOf(zone: string, steps: Steps): { offset: string; isPossible: string } {
  const sign = steps.let(`CASE WHEN contains(${zone}, '-') THEN '-' WHEN contains(${zone}, '+') THEN '+' END`);
  const digits = steps.let(`replace(substring_index(${zone}, ${sign}, -1), ':', '')`);
  const hhmm = steps.let(`try_cast(${digits} AS INT) * if(length(${digits}) <= 2, 100, 1)`);
  const named = lookUp(namedOffsets, steps.let(when(`${sign} IS NULL`, `upper(${zone})`)), steps);
  const signed = `(${hhmm} DIV 100 * 60 + ${hhmm} % 100) * if(${sign} = '-', -1, 1)`;
  return {
    offset: steps.let(when(`${sign} IS NULL`, `${named} * 60`, signed)),
    isPossible: `(${sign} IS NULL OR ${hhmm} <= 1800 AND ${hhmm} % 100 <= 59)`,
  };
}

/** Seconds to nanoseconds, told apart by their length. */
function fromEpoch(epoch: string, steps: Steps): string {
  const expanded = `CAST(try_cast(format_string('%.6f', try_cast(${epoch} AS DOUBLE)) AS DECIMAL(38, 6)) AS STRING)`;
  const plain = steps.let(when(`${epoch} <> ''`, when(matches(epoch, /[eE]/), expanded, epoch)));
  const whole = steps.let(`length(substring_index(${plain}, '.', 1))`);
  const spare = `CASE WHEN ${whole} <= 11 THEN -3 WHEN ${whole} <= 14 THEN 0 WHEN ${whole} <= 17 THEN 3 ELSE 6 END`;
  return `try_cast(left(replace(${plain}, '.', '') || '000', ${whole} - ${spare}) AS BIGINT)`;
}

/** A TIMESTAMP, null where the text is no time, and the offset that it was logged with. */
export function readTime(
  text: string,
  format: string | undefined,
  settings: TimeSettings,
  steps: Steps,
): { time: string; offset: string } {
  const given = [settings.format, format].filter((each) => each !== undefined).map(formOf);
  const parts = partsOf(steps.let(trimmed(text)), [...given, ...knownForms], steps);
  const clock = steps.let(`(${daysOf(parts, settings, steps)}) * ${DAY}L + ${sinceMidnight(parts, steps)}`);
  const { offset, isPossible } = offsetOf(steps.let(parts.zone), steps);
  const inZone = sparkDialect.fromWallClock(clock, (settings.zone ?? UTC).name);
  // An unknown zone would fail the whole query, but a cast only gives null.
  const isKnown = `try_cast('2000-01-01 00:00:00 ' || ${parts.place} AS TIMESTAMP) IS NOT NULL`;
  const place = steps.let(when(`${parts.place} <> '' AND ${isKnown}`, parts.place));
  const time = steps.let(
    `CASE WHEN ${parts.epoch} <> '' THEN timestamp_millis(${fromEpoch(parts.epoch, steps)})` +
      ` WHEN ${parts.place} <> '' THEN to_utc_timestamp(timestamp_millis(${clock}), ${place})` +
      ` WHEN NOT ${isPossible} THEN NULL WHEN ${offset} IS NOT NULL THEN timestamp_millis(${clock} - ${offset} * ${MINUTE}L)` +
      ` WHEN ${parts.zone} = '' OR ${settings.zone !== undefined} THEN ${inZone} END`,
  );
  const inPlace = `(${clock} - unix_millis(${time})) DIV ${MINUTE}`;
  return { time, offset: when(`${parts.place} <> ''`, inPlace, when(`${parts.epoch} = ''`, offset)) };
}
