// What carriers of logs put around a line. Each is read like a format whose `message` is the line inside.
import { either, optional, rest, shaped, spaced, word } from '../layout/parts.js';
import type { Cell, Layout, Syntax, WrapperName } from '../spec.js';
import { to } from './definition.js';
import { syslogLayout } from './syslog.js';

export interface Wrapper {
  /** Its `time` is text, which is read only if the line inside has no time. */
  readonly syntax: Syntax;
  /** The columns that rows get from it, by the names that the syntax gives them. */
  readonly keeps: Readonly<Record<string, string>>;
  /** For a wrapper that splits long lines, and so wraps every line: whether more of this one follows. */
  readonly isPartial?: (get: (column: string) => Cell) => boolean;
  /** Takes off what no syntax can: marks anywhere in the line. */
  readonly removes?: RegExp;
  /** For a wrapper that a format's fields would take in as part of their text: whether they would in this line. */
  readonly blendsInto?: RegExp;
  /** Tells it from another wrapper that fits the same lines. */
  readonly suits?: (sample: readonly string[]) => boolean;
}

const ISO = '\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}(?:Z|[+-]\\d\\d:\\d\\d)';
const COLOUR = '(?:\\x1b\\[[\\d;]{0,20}[mK])';
const colour = shaped(`${COLOUR}{0,4}`, 'colour', 'ignored');
const message = rest('message', 'verbatim');
const layout = (parts: Layout): Syntax => ({ kind: 'layout', layout: parts });

const jsonFile: Wrapper = {
  syntax: {
    kind: 'json',
    keys: Object.entries({ log: to('message', 'verbatim'), stream: to('stream'), time: to('time') }),
  },
  keeps: { stream: 'stream' },
};
const keepsNewlines = (lines: readonly string[]): boolean => lines.some((line) => line.includes('\\n"'));

/** The column for the number of lines that rsyslog folded into one. */
export const REPEATS = 'repeats';
const folded = [
  shaped(' ?message repeated ', 'padding', 'ignored'),
  word('repeats', 'text', { shape: '\\d{1,9}' }),
  ' times: [',
  optional(' '),
  shaped('.*(?=\\]$)', 'message', 'verbatim'),
  ']',
];

// A path, or a name such as access.log.2.gz. A port after it would make it a host.
const LOG_FILE = '(?=[^ :"]{0,300}(?:/|[._-]log(?![a-z])))[A-Za-z_./~][^ :"]{0,300}(?=:(?! |\\d+ ))';
const source = [shaped(LOG_FILE, 'source'), ':'];
const numbered = new RegExp(`^(?:${LOG_FILE}:)?\\d{1,12}:`);
// An IPv6 address may begin like a line's number, but then goes on with another group.
const numberedForSure = new RegExp(`${numbered.source}(?![\\da-f]*:)`);

// Straight before a client, whose field would take it in.
const PRIORITY = '<\\d{1,3}>(?=[\\w\\[]{0,63}[.:][^ ]{1,300} [-\\[])';

// Any application's line may begin with a time, so this one must have an access line after it.
const TIME_PREFIX =
  '\\d{4}-\\d\\d-\\d\\d[T ][\\d:.,]{8,18}(?:Z|[+-][\\d:]{4,5})?(?=[ \\t][^\\["]{1,300} \\[[^\\]]{1,80}\\] ")';

export const wrappers: Record<WrapperName, Wrapper> = {
  docker: { ...jsonFile, isPartial: (get) => !String(get('message')).endsWith('\n'), suits: keepsNewlines },
  // Collectors write Docker's keys but drop the newline, so its absence does not mark a part.
  fluent: { ...jsonFile, isPartial: () => false, suits: (lines) => !keepsNewlines(lines) },
  cri: {
    syntax: layout([
      ...spaced(
        word('time', 'text', { shape: ISO }),
        word('stream', 'text', { shape: 'stdout|stderr' }),
        word('tags', 'text', { shape: '[FP](?::[^ ]*)?' }),
      ),
      either([' ', message], [message]),
    ]),
    keeps: { stream: 'stream' },
    isPartial: (get) => String(get('tags')).startsWith('P'),
  },
  compose: {
    syntax: layout([
      colour,
      shaped('(?:\\d{1,12}[_-]?)?[A-Za-z][\\w.@-]{0,200}', 'container'),
      shaped(' {1,200}', 'padding', 'ignored'),
      '|',
      either([' ', colour], [colour, ' '], [colour, rest('padding', 'ignored', { shape: '' })]),
      message,
    ]),
    keeps: { container: 'container' },
  },
  kubectl: {
    syntax: layout(['[', shaped('pod/[^ \\]]{1,400}', 'container'), '] ', message]),
    keeps: { container: 'container' },
  },
  // What --timestamps adds to `docker logs`, `docker compose logs` and `kubectl logs`.
  timestamps: {
    syntax: layout([
      shaped('\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{9}(?:Z|[+-]\\d\\d:\\d\\d)(?! std(?:out|err) [FP])', 'time'),
      ' ',
      message,
    ]),
    keeps: {},
  },
  syslog: {
    syntax: layout(syslogLayout('text', [either(folded, [message])])),
    keeps: { host: 'syslogHost', program: 'syslogProgram', repeats: REPEATS },
  },
  // What HAProxy's `format short` writes, and programs that log to systemd.
  priority: {
    syntax: layout([shaped(PRIORITY, 'priority', 'ignored'), message]),
    keeps: {},
    blendsInto: new RegExp(`^${PRIORITY}`),
  },
  // The console encoder of zap, the logger of Caddy and many other Go programs.
  console: {
    syntax: layout([
      shaped('\\d[^\\t]{8,40}', 'time'),
      '\t',
      colour,
      shaped('[A-Za-z]{4,6}', 'level'),
      colour,
      '\t',
      optional(shaped('[^\\t ]{1,200}', 'logger'), '\t'),
      shaped('[^\\t]{1,1000}', 'title'),
      '\t',
      rest('message', 'verbatim', { shape: '\\{".*' }),
    ]),
    keeps: { level: 'level', logger: 'logger', title: 'message' },
  },
  'time prefix': {
    syntax: layout([shaped(TIME_PREFIX, 'time'), either([' '], ['\t']), message]),
    keeps: {},
    blendsInto: new RegExp(`^${TIME_PREFIX}`),
  },
  'grep -n': {
    syntax: layout([optional(...source), shaped('\\d{1,12}', 'number', 'ignored'), ':', message]),
    keeps: { source: 'source' },
    blendsInto: numberedForSure,
    suits: (lines) =>
      lines.some((line) => numberedForSure.test(line)) && lines.every((line) => line === '' || numbered.test(line)),
  },
  grep: {
    syntax: layout([...source, message]),
    keeps: { source: 'source' },
    blendsInto: new RegExp(`^${LOG_FILE}`),
  },
  colours: {
    syntax: layout([message]),
    keeps: {},
    removes: new RegExp(COLOUR, 'g'),
    // Around the line, the request or the status. A code anywhere else was sent by a client, and is data.
    blendsInto: new RegExp(
      `^${COLOUR}|["\\d]${COLOUR}$|\\] "${COLOUR}{1,4}[A-Z]{3,9} |" ${COLOUR}{1,4}\\d{3}${COLOUR}`,
    ),
    suits: (lines) => lines.some((line) => line.includes('\x1b[')),
  },
};
