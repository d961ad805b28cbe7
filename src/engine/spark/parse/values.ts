// The SQL for ingest/formats/values: from a field's raw text, which is null where a line has no such field, to values.
import type { Target } from '../../../ingest/formats/index.js';
import { DURATION_AMOUNT } from '../../../ingest/formats/values/numbers.js';
import type { ColumnType } from '../../../plan/schema.js';
import { unescaped } from './escapes.js';
import { matches, patternSql, trimmed } from './regex.js';
import { when, type Steps } from './steps.js';

const whole = (raw: string, shape: RegExp): string =>
  when(matches(raw, shape), `bigint(substring_index(${raw}, '.', 1))`);

const exponents = { s: 3, ms: 0, us: -3, ns: -6 };
const WITH_MINUTES = /^(?:(\d+)h)?(\d+)m(\d{1,20}(?:\.\d+)?)s$/;

function oneDuration(text: string, unit: Target['unit']): string {
  const group = (pattern: RegExp, index: number): string => `regexp_extract(${text}, ${patternSql(pattern)}, ${index})`;
  const orZero = (digits: string, type: string): string => `coalesce(try_cast(${digits} AS ${type}), 0)`;
  const exponent = `CASE ${group(DURATION_AMOUNT, 3)} WHEN '' THEN ${unit ? exponents[unit] : 'NULL'} WHEN 's' THEN 3 WHEN 'ms' THEN 0 WHEN 'ns' THEN -6 ELSE -3 END`;
  const minutes = `${orZero(group(WITH_MINUTES, 1), 'DOUBLE')} * 60 + double(${group(WITH_MINUTES, 2)})`;
  return (
    `CASE WHEN ${matches(text, DURATION_AMOUNT)} THEN double(${group(DURATION_AMOUNT, 1)} || 'e' || string(${exponent} + ${orZero(group(DURATION_AMOUNT, 2), 'INT')}))` +
    ` WHEN ${matches(text, WITH_MINUTES)} THEN (${minutes}) * 60000 + double(${group(WITH_MINUTES, 3)} || 'e3') END`
  );
}

function duration(text: string, unit: Target['unit'], steps: Steps): string {
  const tries = `filter(split(${text}, ', | : '), __try -> __try <> '-')`;
  const total = `aggregate(${tries}, 0D, (__total, __try) -> __total + ${oneDuration('__try', unit)})`;
  const plain = unit ? `double(${text} || 'e${exponents[unit]}')` : 'double(NULL)';
  const isPlain = steps.let(matches(text, /^\d{1,20}(?:\.\d+)?$/));
  if (!steps.quick) return when(isPlain, plain, when(`size(${tries}) > 0`, total));
  steps.doubts.add(`NOT ${isPlain} AND ${text} NOT IN ('-', '-1', '')`);
  return when(isPlain, plain);
}

const WITH_PORT = /^(?:\[([^\]]*:[^\]]*)\](?::\d+)?|([^:]+|::ffff:[\d.]+\.\d+|(?:[\da-f]+:){7}[\da-f]+):\d+)$/i;

function splitUrl(url: string): string[] {
  return [
    url,
    `substring_index(${url}, '?', 1)`,
    when(`contains(${url}, '?')`, `substr(${url}, instr(${url}, '?') + 1)`),
  ];
}

function splitRequest(request: string, steps: Steps): string[] {
  const method = steps.let(when(matches(request, /^(?!- )[A-Za-z_-]+ +[^ ]/), `substring_index(${request}, ' ', 1)`));
  const rest = steps.let(`trim(substr(${request}, length(${method}) + 1))`);
  const last = steps.let(`substring_index(${rest}, ' ', -1)`);
  const protocol = steps.let(when(`startswith(${last}, 'HTTP/') AND ${last} <> ${rest}`, last));
  const beforeProtocol = `rtrim(left(${rest}, length(${rest}) - length(${protocol})))`;
  const [url, ...pathAndQuery] = splitUrl(steps.let(when(`${protocol} IS NULL`, rest, beforeProtocol)));
  return [request, method, url, protocol, ...pathAndQuery];
}

/** A value for each of `targetColumns(target)`, for every conversion but `time` and that of syslog, which Spark does not read. */
export function convert(raw: string, { as, escapes, unit, dashIsNull }: Target, steps: Steps): string[] {
  const verbatim = (field: string): string => steps.let(unescaped(field, escapes, steps));
  const text = (field: string): string =>
    steps.let(when(`${field} NOT IN ('-', '')`, unescaped(field, escapes, steps)));
  const host = (name: string): string =>
    when(`contains(${name}, ':')`, `regexp_replace(${name}, ${patternSql(WITH_PORT)}, '$1$2')`, name);

  switch (as) {
    case 'ignored':
      return [];
    case 'text':
      return [text(raw)];
    case 'verbatim':
      return [verbatim(raw)];
    case 'inferred':
      return [dashIsNull ? text(raw) : when(`${raw} <> ''`, verbatim(raw))];
    case 'integer':
      return [whole(raw, /^[+-]?\d{1,15}(?:\.0+)?$/)];
    case 'float':
      return [when(matches(raw, /^[+-]?\d{1,30}(?:\.\d+)?(?:[eE][+-]?\d\d?)?$/), `double(${raw})`)];
    case 'status':
      return [whole(raw, /^\d{1,3}(?:\.0+)?$/)];
    case 'size':
      return [when(`${raw} = '-'`, '0L', whole(raw, /^\+?\d{1,15}(?:\.0+)?$/))];
    case 'duration':
      return [duration(verbatim(raw), unit, steps)];
    case 'host':
      return [host(text(raw))];
    case 'clients':
      return [host(text(steps.let(trimmed(steps.let(`substring_index(${raw}, ',', 1)`))))), text(raw)];
    case 'url':
      return splitUrl(text(raw));
    case 'request':
      return splitRequest(verbatim(raw), steps);
    case 'time':
    case 'priority':
      throw new Error(`a ${as} is not converted here`);
  }
}

/** The types that an inferred column's values can have. A set of them is a number, with a bit for each. */
export const inferredTypes: readonly ColumnType[] = ['integer', 'float', 'boolean', 'string'];

export const TEXT_BIT = 8;

/** As `inferType`, but the type's bit, or 0 for null. */
export function typeBit(text: string): string {
  const isSafe = `abs(CAST(${text} AS BIGINT)) <= ${Number.MAX_SAFE_INTEGER}`;
  return (
    `CASE WHEN ${text} IS NULL THEN 0 WHEN ${matches(text, /^(?:0|-?[1-9]\d{0,15})$/)} THEN if(${isSafe}, 1, ${TEXT_BIT})` +
    ` WHEN ${matches(text, /^-?(?:0|[1-9]\d{0,14})(?:\.\d+(?:[eE][+-]?\d\d?)?|[eE][+-]\d\d?)$/)} THEN 2` +
    ` WHEN ${text} IN ('true', 'false') THEN 4 ELSE ${TEXT_BIT} END`
  );
}
