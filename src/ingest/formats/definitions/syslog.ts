import { either, optional, rest, shaped, spaced, word } from '../layout/parts.js';
import type { Layout } from '../spec.js';
import type { Definition } from './definition.js';

const BSD_TIME = '[^\\x00-@\\[-`{-\\x7f]{3,5}\\.? {1,2}\\d\\d?(?: \\d{4})? \\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?';
const ISO_TIME = '\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d[^ ]{0,16}';
// journalctl's short-full and short-unix.
const JOURNAL_TIME = '[A-Z][a-z]{2} \\d{4}-\\d\\d-\\d\\d [\\d:]{8} [\\w+-]{2,5}|\\d{10}\\.\\d{6}';
// Applications also begin their lines with a time and a word. Their level is not a host or a program.
const levels = 'TRACE DEBUG INFO NOTICE WARN WARNING ERROR ERR FATAL CRIT CRITICAL SEVERE'.split(' ');
const spellings = levels.flatMap((level) => [level, level.toLowerCase(), level[0] + level.slice(1).toLowerCase()]);
const NO_LEVEL = `(?!(?:${spellings.join('|')})[ :])`;
const ELEMENTS = '(?:\\[[^\\]"]*(?:"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"[^\\]"]*)*\\])+';

// Over TCP, a message's length may come first.
const priority = [
  optional(shaped('\\d{1,6}', 'length', 'ignored'), ' '),
  '<',
  shaped('\\d{1,3}', 'level', 'priority'),
  '>',
];
const host = word('host', 'text', { shape: `${NO_LEVEL}(?:-|[\\w:][\\w.:%-]*(?<![^:]:))` });
const pid = either([shaped('\\d{1,15}', 'pid', 'integer')], ['-'], [shaped('[^ \\]]{1,128}', 'process')]);
const program = (shape: string): Layout => [shaped(shape, 'program'), optional('[', pid, ']'), ':'];
// BusyBox writes the priority in words.
const inWords = [
  shaped('kern|user|mail|daemon|auth|authpriv|syslog|lpr|news|uucp|cron|ftp|local[0-7]', 'facility'),
  '.',
  shaped('emerg|alert|crit|err|warn|notice|info|debug', 'level'),
  ' ',
];
const tag = either(
  // macOS has spaces in the names of programs.
  spaced(host, [
    optional(...inWords),
    either(program('[^ \\[:]{1,128}'), program('[\\w.-][\\w. -]{0,64}(?=\\[\\d+\\]:)')),
  ]),
  program(`${NO_LEVEL}[A-Za-z][\\w./-]{0,128}(?=\\[|:(?![^ ]))`),
);

/** RFC 5424, and RFC 3164 with the old time or rsyslog's ISO one. `body` reads the message. */
export function syslogLayout(timeAs: 'time' | 'text', body: Layout = [rest('message', 'verbatim')]): Layout {
  const message = either([' ', optional('\ufeff'), ...body], []);
  // The space after the tag is a custom, which some senders leave out.
  const tagged = [tag, either([message], [rest('message', 'verbatim', { shape: '(?!//)(?<=[A-Za-z\\]]:).*' })])];
  const time = (shape: string): Layout => [shaped(shape, 'time', timeAs)];
  const structured = spaced(
    [...priority, '1'],
    either(time(ISO_TIME), ['-']),
    word('host'),
    word('program'),
    pid,
    word('messageId'),
    [shaped(`-|${ELEMENTS}`, 'structuredData'), message],
  );
  const untagged = either(spaced(host, rest('message', 'verbatim')), [
    rest('message', 'verbatim', { shape: '--- .*' }),
  ]);
  const traditional = either(
    spaced(time(BSD_TIME), either(tagged, [untagged])),
    spaced(time(`${ISO_TIME}|${JOURNAL_TIME}`), tagged),
  );
  return [either(structured, [optional(...priority), traditional])];
}

export const syslog: Definition = {
  name: 'syslog',
  access: false,
  syntax: { kind: 'layout', layout: syslogLayout('time'), continuation: '^[ \\t]' },
};
