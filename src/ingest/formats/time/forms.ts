import { UsageError } from '../../../plan/errors.js';
import { escapeRegExp } from '../layout/regex.js';

/**
 * The pieces of a time as written. `first` and `second` are a day and a month in an order yet to be settled, and `place`
 * is an IANA zone.
 */
export type TimeParts = Partial<
  Record<
    | 'year'
    | 'month'
    | 'day'
    | 'dayOfYear'
    | 'first'
    | 'second'
    | 'hours'
    | 'minutes'
    | 'seconds'
    | 'fraction'
    | 'half'
    | 'zone'
    | 'place'
    | 'epoch',
    string
  >
>;

const NAME = '[^\\x00-@\\[-`{-\\x7f]{2,12}\\.?';
const ZONE = '(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?|[A-Za-z]{1,5}';
const PLACE = '(?<place>[A-Z][A-Za-z]+(?:/[A-Z][\\w+-]*){1,2})';
const HALF = '(?<half>[AaPp])\\.?[Mm]\\.?';

const year = '(?<year>\\d{4})';
const day = '(?<day>\\d\\d?)';
const monthName = `(?<month>${NAME})`;
const weekday = `(?:${NAME},? )?`;
const clock = `(?<hours>\\d\\d?):(?<minutes>\\d\\d)(?::(?<seconds>\\d\\d)(?:[.,:](?<fraction>\\d+))?)?(?: ?${HALF})?`;
// An offset may be followed by its name, as Go and JavaScript print it.
const zone = `(?: ?(?<zone>${ZONE})(?:(?<=\\d)(?: [A-Z]{3,5}| [+-]\\d+| \\([^)]*\\)|\\[[\\w/+-]+\\]))?|(?: | ?\\[)${PLACE}\\]?)?`;
const thenClock = `(?:(?:[Tt:_-]|,? {1,2}| [-@] )${clock}${zone})?`;

/** The forms that are recognised without being told, most usual first. */
export const knownForms: readonly RegExp[] = [
  `${weekday}${day}\\.?[/ -]${monthName}[/ -]${year}${thenClock}`,
  `${weekday}${year}[-/.](?<month>\\d\\d?|${NAME})[-/.]${day}${thenClock}`,
  `${weekday}${monthName} {1,2}${day} ${clock}(?:${zone} ${year})?`,
  `${weekday}${monthName} {1,2}${day},? ${year}${thenClock}`,
  `(?<year>(?:19|20)\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)` +
    `(?:[T _-]?(?<hours>\\d\\d):?(?<minutes>\\d\\d)(?::?(?<seconds>\\d\\d)(?:[.,](?<fraction>\\d+))?)?${zone})?`,
  '(?<epoch>(?:\\d{9,10}|\\d{12,13}|\\d{15,16}|\\d{18,19})(?:\\.\\d+)?|\\d\\.\\d+[eE]\\+?(?:0?9|12|15|18))',
  `${day}\\.(?<month>\\d\\d?)\\.${year}${thenClock}`,
  `(?<first>\\d\\d?)[/-](?<second>\\d\\d?)[/-]${year}${thenClock}`,
  // After a colon, only a whole clock shows that the two digits are no hour.
  `${weekday}${day}[/ -]${monthName}[/ -](?<year>\\d\\d)(?: |(?<=/\\d\\d):(?=\\d\\d:\\d\\d:\\d\\d))${clock}${zone}`,
].map((source) => new RegExp(`^${source}$`));

const directives: Record<string, string> = {
  Y: year,
  y: '(?<year>\\d\\d)',
  m: '(?<month>\\d\\d?)',
  b: monthName,
  B: monthName,
  h: monthName,
  d: day,
  e: ` ?${day}`,
  j: '(?<dayOfYear>\\d{1,3})',
  a: NAME,
  A: NAME,
  H: '(?<hours>\\d\\d?)',
  I: '(?<hours>\\d\\d?)',
  k: ' ?(?<hours>\\d\\d?)',
  l: ' ?(?<hours>\\d\\d?)',
  M: '(?<minutes>\\d\\d?)',
  S: '(?<seconds>\\d\\d?)',
  f: '(?<fraction>\\d{1,9})',
  L: '(?<fraction>\\d{3})',
  N: '(?<fraction>\\d{1,9})',
  p: HALF,
  P: HALF,
  z: `(?<zone>${ZONE})`,
  Z: `(?:(?<zone>${ZONE})|${PLACE})`,
  s: '(?<epoch>\\d{1,19}(?:\\.\\d+)?)',
  t: '\\t',
  '%': '%',
};

const shorthands: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  r: '%I:%M:%S %p',
  c: '%a %b %e %H:%M:%S %Y',
};

const javaLetters: [RegExp, string][] = [
  [/^(yy|YY)$/, '%y'],
  [/^[yYu]/, '%Y'],
  [/^MMM/, '%b'],
  [/^M/, '%m'],
  [/^[dD]/, '%d'],
  [/^E/, '%a'],
  [/^H/, '%H'],
  [/^h/, '%I'],
  [/^m/, '%M'],
  [/^s/, '%S'],
  [/^S/, '%f'],
  [/^[aA]/, '%p'],
  [/^[XxZ]/, '%z'],
  [/^[zV]/, '%Z'],
];

/** A format as Java and Spark write it (dd/MM/yyyy), in strftime's terms. */
function fromJava(format: string): string {
  return format.replace(/'([^']*)'|([A-Za-z])\2*/g, (run, quoted?: string) => {
    return quoted ?? javaLetters.find(([letters]) => letters.test(run))?.[1] ?? run;
  });
}

function formSource(format: string): string {
  const spelledOut = (format.includes('%') ? format : fromJava(format)).replace(
    /%(.)/g,
    (whole, letter: string) => shorthands[letter] ?? whole,
  );
  const hasFraction = /%\d?[fLN]/.test(spelledOut);
  return spelledOut.replace(/%[-_:\d]?(.?)| +|[^% ]+/g, (piece, letter?: string) => {
    if (letter === undefined) return piece.startsWith(' ') ? ' {1,4}' : escapeRegExp(piece);
    if (!(letter in directives)) {
      const known = Object.keys({ ...directives, ...shorthands }).map((each) => `%${each}`);
      throw new UsageError(`the time format '${format}' has an unknown '${piece}'; use ${known.join(' ')}`);
    }
    return letter === 'S' && !hasFraction ? `${directives.S}(?:[.,](?<fraction>\\d{1,9}))?` : directives[letter];
  });
}

/** The regular expression for times of a format, without groups, for use as a field's shape. */
export function timeShape(format: string): string {
  return formSource(format).replace(/\(\?<\w+>/g, '(?:');
}

export function formOf(format: string): RegExp {
  const seen = new Set<string>();
  const source = formSource(format).replace(/\(\?<(\w+)>/g, (group, name: string) => {
    if (!seen.has(name)) return (seen.add(name), group);
    if (name === 'zone' || name === 'place') return '(?:';
    throw new UsageError(`the time format '${format}' gives the ${name} twice; write it like '%d/%m/%Y %H:%M:%S'`);
  });
  if (!seen.has('epoch') && !seen.has('dayOfYear') && !(seen.has('month') && seen.has('day'))) {
    throw new UsageError(`the time format '${format}' has no month and day; write it like '%d/%m/%Y %H:%M:%S'`);
  }
  return new RegExp(`^${source}$`);
}
