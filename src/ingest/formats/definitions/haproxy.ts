// HAProxy's httplog, with the tcplog and default lines that other frontends write to the same file.
import {
  bracketed,
  clientAndPort,
  either,
  end,
  extra,
  optional,
  rest,
  shaped,
  spaced,
  until,
  word,
} from '../layout/parts.js';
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
  word('requestCookie'),
  word('responseCookie'),
  state,
  [
    // One pair of braces may hold the response's headers; nothing in the line tells.
    optional(...captures('capturedHeaders'), optional(...captures('capturedResponseHeaders'))),
    '"',
    // A line is cut at 1,024 characters unless told otherwise.
    either(
      [until('"', 'request', 'request', { escapes }), '"', extra],
      [rest('request', 'request', { escapes, shape: '[^"]*' })],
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
