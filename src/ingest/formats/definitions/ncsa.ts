// The common log format and all that servers put before and after it. One layout reads them all, mixed as they may be.
import { NO_STATUS, ONE_BRACKET, ONE_REQUEST, ONE_STATUS, PROTOCOL, STATUS_AND_SIZE } from '../layout/guards.js';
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
import type { Choice, Field, Layout, LayoutSyntax } from '../spec.js';
import type { Definition } from './definition.js';
import { ADDRESSES, type Front, who } from './ncsa-front.js';

const escapes = 'backslash';
const SECONDS = '\\d+\\.\\d{3}';

const STATUS = { shape: '\\d{3}|-' };
const status = word('status', 'status', STATUS);
const size = word('size', 'size');
const request = quoted('request', 'request');
const looseRequest = (shape: string): Field => shaped(shape, 'request', 'request', { escapes });

// Some servers leave the quotes in a request unescaped.
const withQuotes = (shape: string): Layout => spaced(['"', looseRequest(shape), '"'], status, size);
const TO_PROTOCOL = `${ONE_STATUS}.*${PROTOCOL}(?="${STATUS_AND_SIZE})`;

const outcome = either(
  // What looks like a status, before the protocol, is part of the URL.
  withQuotes(`(?![^"]* HTTP/)(?=[A-Z]+ [^"]*"${STATUS_AND_SIZE})${ONE_REQUEST}${TO_PROTOCOL}`),
  spaced(
    request,
    either([status], quoted('status', 'status', STATUS)),
    either(quoted('size', 'size', { shape: NUMBER }), [size]),
  ),
  withQuotes(`${ONE_REQUEST}(?:${TO_PROTOCOL}|${NO_STATUS}.*?(?="${STATUS_AND_SIZE}))`),
  spaced(request, word('status', 'status', { shape: '[^ "]+' }), size),
  spaced(looseRequest(`[A-Z]{3,9} [^ ]+(?:${PROTOCOL})?(?=${STATUS_AND_SIZE})`), status, size),
);

const header = (shape: string, column: string): Field =>
  shaped(ONE_REQUEST + NO_STATUS + shape, column, 'text', { escapes });
const unknown = (shape: string): Layout => [' ', rest('extra', 'text', { shape: ONE_REQUEST + shape })];

const headers = spaced(quoted('referrer'), quoted('agent'));
const seconds = word('duration', 'duration', { unit: 's', shape: SECONDS });
const forwardedFor = quoted('forwardedFor', 'text', { shape: ADDRESSES });
const PAIRED_QUOTES = '[^"]*(?:"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"[^"]*)*';
const more = either([], unknown(PAIRED_QUOTES));

const ingressTail = spaced(
  word('requestSize', 'size', { shape: NUMBER }),
  seconds,
  bracketed('upstreamName', 'text', { shape: '[^ \\]]*' }),
  [optional(...bracketed('alternativeUpstreamName', 'text', { shape: '[^ \\]]*' }), ' '), tries('upstream')],
  tries('upstreamSize'),
  tries('upstreamDuration', 'duration', { unit: 's' }),
  // Early versions log no id.
  [tries('upstreamStatus'), optional(' ', word('requestId', 'text', { shape: '[^ :"\\[][^ \\]]*' }), more)],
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
  [' ', ...ingressTail],
  [' ', ...traefikTail],
  [' ', seconds, optional(' ', ...forwardedFor)],
  [optional(' ', ...forwardedFor), either([], [' ', seconds], [...labelledTail, more], [more])],
);

const LOOSE_REFERRER = '[^"]*(?:"(?! ")[^"]*)*';

const tail = either(
  [],
  [' ', ...headers, afterHeaders],
  [' ', ...spaced(quotedOrDash('referrer'), quotedOrDash('agent'), traefikTail)],
  // Headers whose quotes were left unescaped, as Traefik leaves them, or that a buffer cut short.
  [
    ' "',
    header(LOOSE_REFERRER, 'referrer'),
    '" "',
    header('.*(?=" \\d+ (?:"[^"]*"|-) (?:"[^"]*"|-) \\d+ms$)', 'agent'),
    '" ',
    ...traefikTail,
  ],
  [' "', header(LOOSE_REFERRER, 'referrer'), '" "', header('.*(?="$)', 'agent'), '"'],
  [' ', ...headers, ...unknown(`${NO_STATUS}.*`)],
  [' "', header(LOOSE_REFERRER, 'referrer'), '" "', header('.*', 'agent')],
  // A proxy may log its own request too.
  unknown(`(?:(?="[A-Z]+ )|${NO_STATUS})(?!"[^"]*" ").*`),
);

export const ncsaWith = (front: Front): Definition & { syntax: LayoutSyntax } => ({
  name: 'combined',
  access: true,
  syntax: {
    kind: 'layout',
    layout: [...spaced(who(front), bracketed('time', 'time', { guard: ONE_BRACKET }), outcome), tail, end],
  },
});

export const ncsa = ncsaWith({});

/** The usual name for lines that have these columns. */
export function ncsaName(columns: readonly string[]): string {
  if (columns.includes('upstreamName')) return 'ingress-nginx';
  if (columns.includes('requestCount')) return 'traefik';
  return (columns.includes('vhost') ? 'vhost-' : '') + (columns.includes('agent') ? 'combined' : 'common');
}

export const ncsaNames = 'common combined vhost-common vhost-combined ingress-nginx traefik apache nginx'.split(' ');
