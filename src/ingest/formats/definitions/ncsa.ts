// The common log format and all that servers put before and after it. One layout reads them all, mixed as they may be.
import {
  bracketed,
  either,
  end,
  NUMBER,
  optional,
  quoted,
  quotedOrDash,
  rest,
  shaped,
  spaced,
  tries,
  word,
} from '../layout/parts.js';
import type { Choice, Conversion, Field, Layout } from '../spec.js';
import type { Definition } from './definition.js';

const escapes = 'backslash';
const NAME = '[\\w.:%\\[\\]-]+';
const LIST = `${NAME}(?:, ?${NAME}){1,99}`;
const IP = '\\d{1,3}(?:\\.\\d{1,3}){3}(?::\\d+)?|\\[?[\\da-fA-F]{0,4}:[\\da-fA-F]{0,4}:[\\w:.%\\]]*';
const ADDRESSES = `-|(?:${IP}|unknown)(?:, ?${NAME}){0,99}`;
const SECONDS = '\\d+\\.\\d{3}';

const host = word('host', 'host', { shape: '[^ \\t,"]+' });
const namedHost = word('host', 'host', { shape: '[^ ,"-][^ ,"]*' });
// Not the prefixes of `docker logs` and `kubectl logs`.
const vhost = word('vhost', 'host', { shape: '(?!\\d{4}-\\d\\d-\\d\\dT|\\[pod/)[^ ,"]+' });
const ident = word('ident', 'text', { escapes });
const noIdent = { ...ident, shape: '-' };
const user = word('user', 'text', { escapes, shape: '[^ "]+' });
// Apache writes an empty name as "". No other quote is bare, so only one " [time] "" can follow a name.
const anyUser = either(
  [user],
  ['""'],
  [shaped('(?:[^"\\\\]|\\\\.){0,1000}?(?= \\[[^\\[\\]]{1,80}\\] ")', 'user', 'text', { escapes })],
);

const forwarded = either([shaped(LIST, 'forwardedFor')], quoted('forwardedFor', 'text', { shape: ADDRESSES }));
const clients = either(spaced(forwarded, namedHost), [shaped(LIST, 'host', 'clients')]);

/** A single address before the client may be a virtual host or a forwarded list of one: `lead` says which. */
const who = (lead: Field): Layout => [
  either(
    spaced(host, ident, user),
    // Elastic Beanstalk's Apache, and ingress-nginx in its early versions.
    spaced(host, ['(', shaped(ADDRESSES, 'forwardedFor'), ')'], noIdent, anyUser),
    spaced(host, '-', ['[', shaped(ADDRESSES, 'forwardedFor'), ']'], noIdent, anyUser),
    spaced(lead, namedHost, noIdent, anyUser),
    spaced(clients, noIdent, anyUser),
    spaced(vhost, clients, noIdent, anyUser),
    spaced(host, noIdent, anyUser),
    // nginx's $host is empty for a request that it could not read.
    spaced('', namedHost, noIdent, anyUser),
    [shaped('[ \\t]{1,99}', 'padding', 'ignored'), ...spaced(host, noIdent, user)],
    spaced(vhost, word('host', 'host', { shape: IP }), ident, anyUser),
    spaced(word('host', 'host', { shape: `${IP}|[\\w-]+\\.[\\w.-]+` }), ident, anyUser),
  ),
];

// Where two lines ran together, no loose field may swallow the second.
const ONE_LINE = '(?!.* \\[\\d\\d/\\w{3}/\\d{4}:[^\\]]{8,20}\\] ")';
const loose = (shape: string, column: string, as?: Conversion): Field =>
  shaped(ONE_LINE + shape, column, as, { escapes });
const unknown = (shape: string): Layout => [' ', rest('extra', 'text', { shape: ONE_LINE + shape })];

const status = word('status', 'status', { shape: '\\d{3}|-' });
const size = word('size', 'size');
const outcome = either(
  spaced(quoted('request', 'request'), status, size),
  // Old servers left the quotes in a request unescaped.
  spaced(['"', loose('.*?(?=" (?:\\d{3}|-) (?:\\d+|-)(?![^ ]))', 'request', 'request'), '"'], status, size),
  spaced(quoted('request', 'request'), word('status', 'status', { shape: '[^ "]+' }), size),
);

const headers = spaced(quoted('referrer'), quoted('agent'));
const seconds = word('duration', 'duration', { unit: 's', shape: SECONDS });
const forwardedFor = quoted('forwardedFor', 'text', { shape: ADDRESSES });
const PAIRED_QUOTES = '[^"]*(?:"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"[^"]*)*';
const more = either([], unknown(PAIRED_QUOTES));

const ingressTail = spaced(
  word('requestSize', 'size', { shape: NUMBER }),
  seconds,
  bracketed('upstreamName'),
  [optional(...bracketed('alternativeUpstreamName'), ' '), tries('upstream')],
  tries('upstreamSize'),
  tries('upstreamDuration', 'duration', { unit: 's' }),
  tries('upstreamStatus'),
  word('requestId', 'text', { shape: '[^ :][^ ]*' }),
);

const traefikTail = spaced(
  word('requestCount', 'integer', { shape: NUMBER }),
  quotedOrDash('router'),
  quotedOrDash('upstream'),
  word('duration', 'duration', { shape: '\\d+ms' }),
);

/** The labels of nginx's own guide to timing requests. */
const timing = (label: string, column: string): Choice =>
  optional(` ${label}=`, either(quoted(column, 'duration', { unit: 's' }), [tries(column, 'duration', { unit: 's' })]));
const labelledTail = [
  either([' rt='], [' request_time=']),
  seconds,
  timing('uct', 'connectDuration'),
  timing('uht', 'headerDuration'),
  timing('urt', 'upstreamDuration'),
  timing('upstream_response_time', 'upstreamDuration'),
];

// A lone number with three decimals is nginx's $request_time. A whole number could be anything, and two could be in
// either order, so those stay text.
const afterHeaders = either(
  [' ', ...ingressTail, more],
  [' ', ...traefikTail],
  [' ', seconds, optional(' ', ...forwardedFor)],
  [optional(' ', ...forwardedFor), either([], [' ', seconds], [...labelledTail, more], [more])],
);

const LOOSE_REFERRER = '[^"]*(?:"(?! ")[^"]*)*';

const tail = either(
  [],
  [' ', ...headers, afterHeaders],
  [' ', ...spaced(quotedOrDash('referrer'), quotedOrDash('agent'), traefikTail)],
  // Headers whose quotes were left unescaped, or that a buffer cut short.
  [' "', loose(LOOSE_REFERRER, 'referrer'), '" "', loose('.*(?="$)', 'agent'), '"'],
  [' ', ...headers, ...unknown('.*')],
  [' "', loose(LOOSE_REFERRER, 'referrer'), '" "', loose('.*', 'agent')],
  unknown('(?!"[^"]*" ").*'),
);

const line = (lead: Field): Layout => [...spaced(who(lead), bracketed('time', 'time'), outcome), tail, end];

export const ncsa: Definition = { name: 'combined', access: true, syntax: { kind: 'layout', layout: line(vhost) } };

export const ncsaForwardedFirst: Definition = {
  ...ncsa,
  syntax: { kind: 'layout', layout: line(word('forwardedFor', 'text', { shape: '[^ "]*[^ ",]' })) },
};

/** The usual name for lines that have these columns. */
export function ncsaName(columns: readonly string[]): string {
  if (columns.includes('upstreamName')) return 'ingress-nginx';
  if (columns.includes('requestCount')) return 'traefik';
  return (columns.includes('vhost') ? 'vhost-' : '') + (columns.includes('agent') ? 'combined' : 'common');
}

export const ncsaNames = 'common combined vhost-common vhost-combined ingress-nginx traefik apache nginx'.split(' ');
