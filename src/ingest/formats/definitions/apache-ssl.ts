import { bracketed, end, quoted, spaced, word } from '../layout/parts.js';
import type { Definition } from './definition.js';

/** The ssl_request_log of Apache's stock TLS configuration. It has no status. */
export const apacheSsl: Definition = {
  name: 'apache-ssl',
  access: true,
  syntax: {
    kind: 'layout',
    layout: spaced(
      bracketed('time', 'time'),
      word('host', 'host'),
      word('tlsProtocol', 'text', { shape: '-|(?:TLS|SSL)[^ ]*' }),
      word('tlsCipher'),
      quoted('request', 'request'),
      [word('size', 'size'), end],
    ),
  },
};
