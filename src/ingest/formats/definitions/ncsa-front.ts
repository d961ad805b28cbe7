// What comes before the time in the common log format and its kin.
import { IP, IPV4, oneClient } from '../layout/addresses.js';
import { ONE_ADDRESS, ONE_NAME } from '../layout/guards.js';
import { either, optional, quoted, shaped, spaced, until, word } from '../layout/parts.js';
import type { Choice, Field } from '../spec.js';

/** What one line cannot tell, and a file's first lines can. */
export interface Front {
  /** A single address before the client is a forwarded list of one, not a virtual host. */
  readonly forwardedFirst?: boolean;
  /** A name after an address is the virtual host, not the client after a forwarded one. */
  readonly vhostSecond?: boolean;
  /** The lines have more fields than are known, so a `user` that holds an address is no sign of a cut. */
  readonly crowded?: boolean;
}

const escapes = 'backslash';
const NAME = '[\\w.:%\\[\\]-]+';
const LIST = `${NAME}(?:, ?${NAME}){1,99}`;
export const ADDRESSES = `-|(?:${IP}|unknown)(?:, ?${NAME}){0,99}`;

const hostOf = (shape: string): Field => word('host', 'host', { shape });
/** Where it is the first word of a line. */
const client = (shape: string): Field => hostOf(`${ONE_ADDRESS}(?:${shape})`);
const ANY_HOST = '[^ \\t,"]+';
const host = client(ANY_HOST);
const DOTTED = '[\\w-]+\\.[\\w.-]+';
const address = client(`${IP}|${DOTTED}`);
const namedHost = hostOf('[^ ,"-][^ ,"]*');
// Not the prefixes of `docker logs` and `kubectl logs`, nor a port that runs into another name.
const vhost = word('vhost', 'host', {
  shape: '(?!\\d{4}-\\d\\d-\\d\\dT|\\[pod/|[\\w-]+\\.[\\w.-]+:\\d*[A-Za-z][\\w-]*\\.)[^ ,"]+',
});
const PORT = { shape: '\\d{1,5}' };
const ident = word('ident', 'text', { escapes });
const noIdent = { ...ident, shape: '-' };
const user = word('user', 'text', { escapes, shape: '[^ "\\[][^ "]*' });

const forwarded = either([shaped(LIST, 'forwardedFor')], quoted('forwardedFor', 'text', { shape: ADDRESSES }));
const clients = either(spaced(forwarded, namedHost), [shaped(LIST, 'host', 'clients')]);

/** `%v:%p:%h` and `%v:%h`. The name is no group of an IPv6 address, and such an address begins as real ones do. */
const joinedByColons = [
  until(':', 'vhost', 'host', { shape: `${IPV4}|[\\da-fA-F.]*[g-zG-Z_-][\\w.-]*|(?:[\\da-f]+\\.)+[a-f]+` }),
  ':',
  optional(until(':', 'serverPort', 'integer', PORT), ':'),
  word('host', 'host', {
    shape: `${IPV4}|(?:(?:2[\\da-f]|f[c-e])[\\da-f]{2}|:):[\\da-f:.]+|\\[[\\da-f:.]+\\]|[\\w-]+\\.[\\w.-]*[a-z]`,
  }),
];

export function who({ forwardedFirst, vhostSecond, crowded }: Front): Choice {
  const lead = forwardedFirst ? word('forwardedFor', 'text', { shape: '[^ "]*[^ ",]' }) : vhost;
  // Apache writes an empty name as "". No other quote is bare, so only one " [time] "" can follow a name.
  const spacedName = `${crowded ? '' : ONE_NAME}(?:[^"\\\\]|\\\\.){0,1000}?(?= \\[[^\\[\\]]{1,80}\\] ")`;
  const anyUser = either([user], ['""'], ['- '], [shaped(spacedName, 'user', 'text', { escapes })]);
  // Elastic Beanstalk's Apache, and ingress-nginx in its early versions.
  const forwardedAfter = either(
    ['(', shaped(ADDRESSES, 'forwardedFor'), ')'],
    ['- [', shaped(ADDRESSES, 'forwardedFor'), ']'],
  );
  const beforeDash = either(
    spaced(host, forwardedAfter),
    spaced(vhost, word('serverPort', 'integer', PORT), either([hostOf(`${IP}|${DOTTED}|localhost`)], [clients])),
    spaced(address, word('clientPort', 'integer', PORT)),
    ...(vhostSecond ? [spaced(client(IP), vhost)] : []),
    spaced(lead, namedHost),
    [clients],
    spaced(vhost, clients),
    [host],
    // nginx's $host is empty for a request that it could not read.
    [' ', namedHost],
    [shaped('[ \\t]{1,99}', 'padding', 'ignored'), hostOf(ANY_HOST)],
  );
  const beforeIdent = either(joinedByColons, spaced(vhost, hostOf(IP)), [address]);
  return either(
    spaced(oneClient(hostOf(ANY_HOST)), ident, user),
    spaced(either(spaced(beforeDash, noIdent), spaced(beforeIdent, ident)), anyUser),
  );
}
