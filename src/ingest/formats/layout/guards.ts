// A line that is cut short and runs into the next may still fit a layout, and so may one with quotes that a client sent.
// A guard goes at the start of a field's shape, takes no text, and refuses such a line.
import type { Field } from '../spec.js';
import { shaped } from './parts.js';
import { fieldSource } from './regex.js';

export const BRACKETED_TIME = '\\[[^\\[\\]]{6,30}\\d\\d:\\d\\d:\\d\\d[^\\[\\]]{0,40}\\]';

const stumps = [
  // Before IPv4: more dots or digits than it has.
  '(?:[\\w.:-]*\\.[\\w:]*\\d|[\\w:]*\\d{4})(?:\\.\\d{1,3}){3}(?::\\d+)?(?![^ ])',
  // A name and a colon, and then more than a port.
  '[\\da-fA-F]*[g-zG-Z_.-][\\w.-]*:[\\w\\[-]*[.:]',
  // Before IPv6: a group of five digits, or a second gap.
  '(?=[\\da-f]*:[\\da-f]*:)[\\da-f:]{0,40}(?:[\\da-f]{5}:|:(?=:)[\\da-f:]{0,40}::[\\da-f])',
];

/** For a client: the next line's is not glued to a stump. */
export const ONE_ADDRESS = `(?!${stumps.join('|')})`;

const remains = [
  '- ',
  '[^"\\[]{0,1000}(?:\\.\\d{1,3}|:[\\da-f]{1,5}) - ',
  '[^"]{0,1000} - - \\[',
  '[^"\\[]{0,1000}\\[\\d[^"\\[\\]]{0,1000}\\[\\d',
];

const TWO_TIMES = `[^"]{0,1000}${BRACKETED_TIME}[^"]{0,1000}${BRACKETED_TIME}`;
/** The end of a client, an ident, a user and the bracket of a time. */
const ANOTHER_FRONT = '[^"]{0,1000}(?:[\\w\\]:] -|(?:\\.\\w{1,63}|:[\\da-f]{1,5}) [^ "\\[]{1,99}) [^"]{0,200} \\[';

/**
 * For a user's name with spaces, before a time in brackets: it has no client with its dashes, and no other time. A client
 * chooses its name, so after an ident that is whole, what looks like remains counts only with the start of another line.
 */
export const ONE_NAME = `(?!${TWO_TIMES}|(?=${remains.join('|')})(?:(?<! - )|${ANOTHER_FRONT}))`;

/** For a time in brackets: this bracket is not part of a user's name, with the true one still to come. */
export const ONE_BRACKET = '(?![^\\]]{0,1000} \\[\\d)';

/** For a loose field after the time of the common log format: no other time and request follow. */
export const ONE_REQUEST = `(?!.*${BRACKETED_TIME} (?:"?[A-Z]{3,9} |"[^"]*" "?(?:\\d{3}|-)))`;

export const PROTOCOL = ' HTTP/\\d(?:\\.\\d)?';
export const STATUS_AND_SIZE = ' (?:\\d{3}|-) (?:\\d+|-)(?![^ ])';
const REQUEST_END = `.*${PROTOCOL}"${STATUS_AND_SIZE}`;

/** Where quotes are not escaped, the true status is the one after the protocol. Of two such, nothing tells which. */
export const NO_STATUS = `(?!${REQUEST_END})`;
export const ONE_STATUS = `(?!${REQUEST_END}${REQUEST_END})`;

const NEXT_LINE = 'next line';

/** A guard as a field of its own, for a format whose lines `start` recognises. */
export const noOtherLine = (start: string): Field => shaped(`(?!.*${start})`, NEXT_LINE, 'ignored');

const RUNS_ON = 'the line was cut, and runs into the next';

const TWO_STATUSES = 'its quotes are not escaped, and either of two numbers could be the status';

const reasons = new Map<string, (column: string) => string>([
  [ONE_ADDRESS, (column) => `the ${column} is two addresses in one: ${RUNS_ON}`],
  [ONE_NAME, (column) => `the ${column} holds another client or time: ${RUNS_ON}, or has unknown fields`],
  [ONE_REQUEST, (column) => `another request begins in or after the ${column}: ${RUNS_ON}`],
  [ONE_STATUS, () => TWO_STATUSES],
  [NO_STATUS, () => TWO_STATUSES],
]);

/** If only its guards keep a field from fitting, why. `matches` tries a regular expression in the field's place. */
export function whyGuarded(
  field: Field,
  previous: () => string,
  matches: (source: string) => boolean,
): string | undefined {
  const { column, shape = '' } = field;
  if (column === NEXT_LINE) return `another entry begins after the ${previous()}: ${RUNS_ON}`;
  if (!shape.startsWith('(?!')) return undefined;
  const own = [...reasons.keys()].filter((guard) => shape.includes(guard));
  const refusing = own.find((guard) => !matches(guard));
  if (refusing === undefined) return undefined;
  const unguarded = own.reduce((rest, guard) => rest.replace(guard, ''), shape);
  return matches(fieldSource({ ...field, shape: unguarded })) ? reasons.get(refusing)!(column) : undefined;
}
