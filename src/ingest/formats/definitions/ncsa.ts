// The common log format and all that servers put before and after it. One layout reads them all, mixed as they may be.
import { bracketed, either, extra, NUMBER, quoted, rest, shaped, spaced, tries, word } from '../layout/parts.js';
import type { Field, Layout } from '../spec.js';

const escapes = 'backslash';
const NAME = '[\\w.:%\\[\\]-]+';
const LIST = `${NAME}(?:, ?${NAME}){1,99}`;
const IP = '\\d{1,3}(?:\\.\\d{1,3}){3}(?::\\d+)?|\\[?[\\da-fA-F]{0,4}:[\\da-fA-F]{0,4}:[\\w:.%\\]]*';
const ADDRESSES = `-|(?:${IP}|unknown)(?:, ?${NAME}){0,99}`;
const SECONDS = '\\d+\\.\\d{3}';

const host = word('host', 'host', { shape: '[^ ,"]+' });
const namedHost = word('host', 'host', { shape: '[^ ,"-][^ ,"]*' });
const vhost = word('vhost', 'host', { shape: '[^ ,"]+' });
const ident = word('ident', 'text', { escapes });
const noIdent = { ...ident, shape: '-' };
const user = word('user', 'text', { escapes });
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
    spaced(host, ident, { ...user, shape: '[^ "]+' }),
    spaced(lead, namedHost, noIdent, anyUser),
    spaced(clients, noIdent, anyUser),
    spaced(vhost, clients, noIdent, anyUser),
    spaced(host, noIdent, anyUser),
    spaced(vhost, word('host', 'host', { shape: IP }), ident, anyUser),
    spaced(word('host', 'host', { shape: `${IP}|[\\w-]+\\.[\\w.-]+` }), ident, anyUser),
  ),
];

const status = word('status', 'status', { shape: '\\d{3}|-' });
const size = word('size', 'size');
const outcome = either(
  spaced(quoted('request', 'request'), status, size),
  // Old servers left the quotes in a request unescaped.
  spaced(
    ['"', shaped('.*?(?=" (?:\\d{3}|-) (?:\\d+|-)(?![^ ]))', 'request', 'request', { escapes }), '"'],
    status,
    size,
  ),
  spaced(quoted('request', 'request'), word('status', 'status', { shape: '[^ "]+' }), size),
);

const headers = spaced(quoted('referrer'), quoted('agent'));
const seconds = word('duration', 'duration', { unit: 's', shape: SECONDS });
const forwardedFor = quoted('forwardedFor', 'text', { shape: ADDRESSES });

export const ingressTail = spaced(
  word('requestSize', 'size', { shape: NUMBER }),
  seconds,
  bracketed('upstreamName'),
  either([...bracketed('alternativeUpstreamName'), ' ', tries('upstream')], [tries('upstream')]),
  tries('upstreamSize'),
  tries('upstreamDuration', 'duration', { unit: 's' }),
  tries('upstreamStatus'),
  word('requestId'),
);

const quotedOrDash = (column: string): Layout => [either(quoted(column), ['-'])];

export const traefikTail = spaced(
  word('requestCount', 'integer', { shape: NUMBER }),
  quotedOrDash('router'),
  quotedOrDash('upstream'),
  word('duration', 'duration', { shape: '\\d+ms' }),
);

const afterHeaders = either(
  [],
  [' ', seconds],
  [' ', ...forwardedFor],
  [' ', ...spaced(forwardedFor, seconds)],
  [' ', ...spaced(seconds, forwardedFor)],
  [' ', ...ingressTail, extra],
  [' ', ...traefikTail],
  [' ', ...spaced(forwardedFor, rest('extra'))],
  [' ', rest('extra')],
);

/** A header whose quotes were left unescaped, or that a buffer cut short. */
const loose = (shape: string, column: string): Field => shaped(shape, column, 'text', { escapes });

const tail = either(
  [],
  [' ', ...headers, afterHeaders],
  [' ', ...spaced(quotedOrDash('referrer'), quotedOrDash('agent'), traefikTail)],
  [
    ' "',
    loose('(?:[^"]|"(?! "))*(?=" ")', 'referrer'),
    '" "',
    either([loose('.*(?="$)', 'agent'), '"'], [loose('.*', 'agent')]),
  ],
  [' ', rest('extra', 'text', { shape: '(?:[^"].*)?|"[^"]*"(?: [^"].*)?' })],
);

const line = (lead: Field): Layout => [...spaced(who(lead), bracketed('time', 'time'), outcome), tail];

export const ncsaLayout = line(vhost);
export const forwardedFirstLayout = line(word('forwardedFor', 'text', { shape: '[^ "]*[^ ",]' }));
