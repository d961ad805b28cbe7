import { bracketed, either, optional, rest, shaped, spaced, until } from '../layout/parts.js';
import type { Choice, Conversion } from '../spec.js';
import type { Definition } from './definition.js';

const number = (column: string): ReturnType<typeof shaped> => shaped('\\d{1,15}', column, 'integer');

// nginx escapes nothing here, so a value runs up to the next label, or to where a long line was cut.
const VALUE = '[^"]*(?:"(?!, (?:subrequest|upstream|host|referrer): "|\\n|$)[^"]*)*';
const labelled = (label: string, column: string, as?: Conversion): Choice =>
  optional(`, ${label}: "`, shaped(VALUE, column, as), optional('"'));

const CONTEXT = '(?=, client: [^,]*, server: )';
// A decoded path before the context may imitate it, and so may a header after it. Only the path can hold a line feed.
const TO_LAST_LINE = `(?:.*\\n(?=[^\\n]*${CONTEXT}))?`;
// The last context before the headers that is not in the request, whose quote a method follows.
const PAST_QUOTES = '(?:[^"]*"(?!, (?:host|referrer): "))*(?![A-Z])[^"]*';
// Only a short cut, for the usual message.
const TO_ONLY_CONTEXT = '[^,]*(?=, client: (?!.*?, client: ))';
const SUMMARY = `(?:${TO_ONLY_CONTEXT}|[^"]*|${TO_LAST_LINE}(?:${PAST_QUOTES}|.*?))${CONTEXT}`;

export const nginxError: Definition = {
  name: 'nginx-error',
  access: false,
  // In a container, dozens of these come before the first access line.
  chatter: /^[\d/]{10} [\d:]{8} \[notice\] /,
  syntax: {
    kind: 'layout',
    layout: spaced(
      shaped('\\d{4}/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d', 'time', 'time'),
      bracketed('level', 'text', { shape: '[a-z]+' }),
      [number('pid'), '#', number('tid'), ':'],
      [optional('*', number('connection'), ' '), rest('message', 'verbatim')],
    ),
    // What an application wrote to its standard error, but not an access line or a start-up message that shares the stream.
    continuation: '^(?!\\d{4}/\\d|\\S+ \\S+ \\S+ \\[\\d|\\{"|nginx: |/docker-entrypoint)',
  },
  derived: [
    {
      kind: 'details',
      of: 'message',
      layout: [
        either(
          [
            shaped(SUMMARY, 'summary'),
            ', client: ',
            until(',', 'host'),
            ', server: ',
            shaped('[^,\\n]*', 'server'),
            labelled('request', 'request', 'request'),
            labelled('subrequest', 'subrequest'),
            labelled('upstream', 'upstream'),
            labelled('host', 'vhost', 'host'),
            labelled('referrer', 'referrer'),
            // This takes anything, so no other context is ever tried, which would take quadratic time.
            rest('more', 'ignored'),
          ],
          [rest('summary')],
        ),
      ],
    },
  ],
};
