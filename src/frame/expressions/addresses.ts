// Plain IPv4 addresses are handled by the engine. Only the other hosts go through JavaScript.
import { BlockList, isIP, isIPv4, isIPv6 } from 'node:net';
import { call, literal, type Expression } from '../../plan/expression.js';
import { wrongArgument } from '../wrong-argument.js';
import { matches, perText } from './text.js';
import { replaced } from './urls.js';

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;

interface Range {
  readonly address: string;
  readonly bits: number;
  readonly family: 'ipv4' | 'ipv6';
}

function parseRange(text: unknown): Range {
  const [, address = '', prefix] = (typeof text === 'string' && /^([^/%]+)(?:\/(\d+))?$/.exec(text.trim())) || [];
  const most = isIPv4(address) ? 32 : 128;
  const bits = Number(prefix ?? most);
  if (isIP(address) && bits <= most) return { address, bits, family: most === 32 ? 'ipv4' : 'ipv6' };
  throw wrongArgument('inCidr', "a column and ranges such as '192.0.2.0/24' or '2001:db8::/32'", text);
}

function ipv4Pattern({ address, bits }: Range): string {
  const octets = address.split('.').map((octet, index) => {
    const choices = 2 ** Math.min(8, Math.max(0, 8 * (index + 1) - bits));
    const lowest = Number(octet) - (Number(octet) % choices);
    return choices === 256 ? OCTET : `(?:${Array.from({ length: choices }, (_, step) => lowest + step).join('|')})`;
  });
  return octets.join(String.raw`\.`);
}

/** Past this many ranges a pattern would be slower than asking once per host, and at last too large for an engine. */
const MOST_IN_A_PATTERN = 32;

export function inCidr(host: Expression, given: readonly unknown[]): Expression {
  const ranges = (given.length > 0 ? given : [undefined]).map(parseRange);
  const list = new BlockList();
  for (const { address, bits, family } of ranges) list.addSubnet(address, bits, family);
  const isListed = (text: string): boolean =>
    isIPv4(text) ? list.check(text) : isIPv6(text) && list.check(text.replace(/%.*/, ''), 'ipv6');
  const lookUp = (hosts: Expression): Expression => perText('inCidr', hosts, { type: 'boolean' }, isListed);
  if (ranges.length > MOST_IN_A_PATTERN) return call('coalesce', lookUp(host), literal(false));

  const patterns = ranges.filter(({ family }) => family === 'ipv4').map(ipv4Pattern);
  const tests: Expression[] = [];
  if (patterns.length < ranges.length)
    tests.push(lookUp(call('when', call('contains', host, literal(':')), host, literal(null))));
  // A server that listens on IPv6 logs its IPv4 clients with this prefix.
  if (patterns.length > 0) tests.push(matches(host, new RegExp(`^(?:::ffff:)?(?:${patterns.join('|')})$`, 'i')));
  return call('coalesce', ...tests, literal(false));
}

/** The shortest spelling, in which an embedded IPv4 address is hexadecimal too. */
const canonical = (ipv6: string): string => new URL(`http://[${ipv6}]`).hostname.slice(1, -1);

function maskedIpv6(address: string): string {
  const [head, tail = []] = canonical(address)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...new Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return canonical(`${groups.slice(0, 3).join(':')}::`);
  const [high, low] = groups.slice(6).map((group) => parseInt(group, 16));
  return `::ffff:${high >> 8}.${high & 255}.${low >> 8}.0`;
}

/** A name tells who someone is as well as an address does, and often spells the address. What is not understood is hidden. */
function masked(client: string): string {
  const host = /^\[(.*)\](?::\d+)?$/.exec(client)?.[1] ?? client.replace(/^([^:]*):\d+$/, '$1');
  if (isIPv4(host)) return host.replace(/\d+$/, '0');
  if (isIPv6(host)) return maskedIpv6(host.replace(/%.*/, ''));
  const kept = host.split('.').slice(1).slice(-2);
  return kept.every((label) => /^[a-z][a-z\d-]*$/i.test(label)) ? ['*', ...kept].join('.') : '*';
}

const maskedList = (text: string): string =>
  text
    .split(',')
    .map((client) => masked(client.trim()))
    .join(', ');

export function maskIp(host: Expression): Expression {
  const isPlain = matches(host, new RegExp(String.raw`^${OCTET}(?:\.${OCTET}){3}$`));
  const others = perText('maskIp', call('when', isPlain, literal(null), host), { type: 'string' }, maskedList);
  return call('coalesce', others, replaced(host, /\d+$/, '0'));
}
