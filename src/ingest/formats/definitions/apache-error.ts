import { clientAndPort } from '../layout/addresses.js';
import { bracketed, either, optional, rest, shaped, until } from '../layout/parts.js';
import type { Definition } from './definition.js';

const pid = ['[pid ', shaped('\\d{1,15}', 'pid', 'integer'), optional(':tid ', until(']', 'tid', 'integer')), '] '];
const message = rest('message', 'verbatim', { escapes: 'backslash' });
const level = shaped('[a-z]{4,6}\\d?', 'level');
/** What comes between the process and the client: the source file at debug level, and the system's error. */
const cause = [
  optional(shaped('[\\w.]{1,60}\\(\\d+\\)', 'source'), ': '),
  optional(shaped('\\((?:OS )?-?\\d+\\)[^\\[]{1,300}', 'cause'), ': '),
];

export const apacheError: Definition = {
  name: 'apache-error',
  access: false,
  syntax: {
    kind: 'layout',
    layout: [
      ...bracketed('time', 'time', {
        shape: '[^ \\]]{2,5} [^\\]]{18,40}|[\\d-]{10} [\\d:]{8}\\.\\d{6}(?: [+-]\\d{4})?',
      }),
      ' [',
      either(
        // Since version 2.4.
        [
          shaped('[\\w.-]{0,60}', 'module'),
          ':',
          level,
          '] ',
          optional(...pid),
          optional(...cause, either(['[client '], ['[remote ']), either(clientAndPort, [until(']', 'host')]), '] '),
        ],
        [level, '] ', optional('[client ', until(']', 'host', 'host'), '] ')],
      ),
      message,
    ],
  },
  derived: [
    {
      kind: 'details',
      of: 'message',
      layout: [either([until(', referer: ', 'summary'), ', referer: ', rest('referrer')], [rest('summary')])],
    },
  ],
};
