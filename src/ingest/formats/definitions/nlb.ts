import { clientAndPort } from '../layout/addresses.js';
import { noOtherLine } from '../layout/guards.js';
import { extra, NUMBER, spaced, trailing, word } from '../layout/parts.js';
import type { Definition } from './definition.js';

/** The TLS connections of an AWS Network Load Balancer. It sees no requests, so there is no URL or status. */
export const nlb: Definition = {
  name: 'nlb',
  access: true,
  syntax: {
    kind: 'layout',
    layout: [
      ...spaced(
        'tls',
        word('version', 'ignored', { shape: '\\d\\.\\d' }),
        [word('time', 'time', { isUtc: true }), noOtherLine('tls \\d\\.\\d \\d{4}-')],
        word('balancer'),
        word('listener'),
        clientAndPort,
        word('destination'),
        ...['duration', 'handshakeDuration'].map((column) => word(column, 'duration', { unit: 'ms', shape: NUMBER })),
        word('requestSize', 'size'),
        word('size', 'size'),
        ...['tlsAlert', 'certificate', 'certificateSerial', 'tlsCipher', 'tlsProtocol', 'tlsGroup'].map((column) =>
          word(column),
        ),
        word('vhost', 'host', { escapes: 'percent' }),
      ),
      ...trailing(...['alpn', 'upstreamAlpn', 'alpnOffered', 'connectionCreated'].map((column) => word(column))),
      extra,
    ],
  },
};
