// What carriers of logs put around a line. Each is read like a format whose `message` is the line inside.
import { either, rest, shaped, spaced, word } from '../layout/parts.js';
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
  /** Tells it from another wrapper that fits the same lines. */
  readonly suits?: (sample: readonly string[]) => boolean;
}

const ISO = '\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,18}(?:Z|[+-]\\d\\d:\\d\\d)';
const colour = shaped('(?:\\x1b\\[[\\d;]{0,20}m){0,4}', 'colour', 'ignored');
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
      shaped('[A-Za-z][\\w.-]{0,200}', 'container'),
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
    syntax: layout([shaped('\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{9}Z(?! std(?:out|err) [FP])', 'time'), ' ', message]),
    keeps: {},
  },
  syslog: { syntax: layout(syslogLayout('text')), keeps: { host: 'syslogHost', program: 'syslogProgram' } },
};
