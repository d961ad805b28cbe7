// HAProxy's httplog and httpslog, with the tcplog and default lines that other frontends write to the same file.
import { clientAndPort } from '../layout/addresses.js';
import { BRACKETED_TIME, noOtherLine } from '../layout/guards.js';
import { bracketed, either, end, extra, optional, rest, shaped, spaced, until, word } from '../layout/parts.js';
import type { Field, Layout } from '../spec.js';
import type { Definition } from './definition.js';

const escapes = 'hash';
// -1 is a step that never happened, and reads as null. With `option logasap` a + marks what was not final.
const COUNT = '[+-]?\\d{1,15}';
const slashed = (fields: Field[]): Layout => fields.flatMap((field, index) => (index ? ['/', field] : [field]));
const timers = (...columns: string[]): Layout =>
  slashed(columns.map((column) => shaped(COUNT, column, 'duration', { unit: 'ms' })));
const counts = (...columns: string[]): Layout => slashed(columns.map((column) => shaped(COUNT, column, 'integer')));
const captures = (column: string): Layout => ['{', until('}', column, 'text', { escapes }), '} '];

// A cookie is logged as it came, spaces and all, and is at most 63 characters long.
const cookie = (column: string): Field => shaped('-|[^ =]{1,63}=.{0,63}?', column);
const cookies = either(
  spaced(word('requestCookie'), word('responseCookie')),
  spaced(cookie('requestCookie'), word('responseCookie', 'text', { shape: '-' })),
  spaced(cookie('requestCookie'), cookie('responseCookie')),
);

const tls = spaced(word('tlsErrors', 'text', { shape: '(?:[\\dA-Fa-f-]+/){4}[01-]' }), [
  shaped('[^ /]*', 'vhost', 'host'),
  '/',
  shaped('[^ /]+', 'tlsProtocol'),
  '/',
  word('tlsCipher'),
]);

const request = (quote: string): Layout => [quote, until(quote, 'request', 'request', { escapes }), quote];

const route = spaced(clientAndPort, bracketed('time', 'time'), word('frontend'), [
  shaped('[^ /]+', 'backend'),
  '/',
  word('server'),
]);

const state = spaced(
  word('termination', 'verbatim'),
  counts('connections', 'frontendConnections', 'backendConnections', 'serverConnections', 'retries'),
  counts('serverQueue', 'backendQueue'),
);

const http = spaced(
  timers('requestDuration', 'queueDuration', 'connectDuration', 'upstreamDuration', 'duration'),
  word('status', 'status'),
  word('size', 'size'),
  cookies,
  state,
  [
    noOtherLine(`:\\d+ ${BRACKETED_TIME} [^ ]+ [^ /]+/[^ ]+ -?\\d+/`),
    // One pair of braces may hold the response's headers; nothing in the line tells.
    optional(...captures('capturedHeaders'), optional(...captures('capturedResponseHeaders'))),
    // A line is cut at 1,024 characters unless told otherwise.
    either(
      [...request('"'), optional(' ', ...tls), extra],
      ['"', rest('request', 'request', { escapes, shape: '[^"]*' })],
      // syslog-ng can be set to escape quotes.
      request('\\"'),
    ),
  ],
);

const tcp = spaced(timers('queueDuration', 'connectDuration', 'duration'), word('size', 'size'), state);

const connect = spaced('Connect from', clientAndPort, 'to', word('listener'), [
  '(',
  until('/', 'frontend'),
  '/',
  until(')', 'mode'),
  ')',
]);

export const haproxy: Definition = {
  name: 'haproxy',
  access: true,
  syntax: { kind: 'layout', layout: [either(spaced(route, either(http, tcp)), connect), end] },
};
