import { UsageError } from '../../../plan/errors.js';
import { camelCase } from '../names.js';
import { timeShape } from '../time/forms.js';
import { type Meaning, ownVariable, type Token, unquote, type Variable, variableOf } from './tokens.js';

/** By letter and argument in lower case, with a name of its own. Where two have one column, the earlier gets it. */
const directives: Readonly<Record<string, Meaning & { name?: string }>> = {
  h: { column: 'host', as: 'host' },
  a: { column: 'host', as: 'host', name: 'clientIp' },
  'a c': { column: 'host', as: 'host', name: 'peerIp' },
  'h c': { column: 'host', as: 'host', name: 'peerHost' },
  'i x-real-ip': { column: 'host', as: 'host', name: 'xRealIp' },
  'i cf-connecting-ip': { column: 'host', as: 'host', name: 'cfConnectingIp' },
  l: { column: 'ident', as: 'text' },
  u: { column: 'user', as: 'text', holds: 'text' },
  r: { column: 'request', as: 'request', holds: 'text' },
  m: { column: 'method', as: 'text', name: 'requestMethod' },
  Uq: { column: 'url', as: 'url', holds: 'text', name: 'requestUrl' },
  U: { column: 'url', as: 'url', holds: 'text', name: 'requestPath' },
  q: { column: 'query', as: 'text', name: 'queryString' },
  H: { column: 'protocol', as: 'text', name: 'requestProtocol' },
  '>s': { column: 'status', as: 'status' },
  s: { column: 'status', as: 'status', name: 'originalStatus' },
  b: { column: 'size', as: 'size' },
  B: { column: 'size', as: 'size', name: 'bodyBytes' },
  O: { column: 'size', as: 'size', name: 'bytesSent' },
  'i referer': { column: 'referrer', as: 'text' },
  'i user-agent': { column: 'agent', as: 'text', holds: 'text' },
  v: { column: 'vhost', as: 'host' },
  V: { column: 'vhost', as: 'host', name: 'serverName' },
  'i host': { column: 'vhost', as: 'host', name: 'hostHeader' },
  'i x-forwarded-for': { column: 'forwardedFor', as: 'text', holds: 'list' },
  D: { column: 'duration', as: 'duration', unit: 'us' },
  'T us': { column: 'duration', as: 'duration', unit: 'us' },
  'T ms': { column: 'duration', as: 'duration', unit: 'ms', name: 'roughDuration' },
  'T s': { column: 'duration', as: 'duration', unit: 's', name: 'roughDuration' },
  T: { column: 'duration', as: 'duration', unit: 's', name: 'roughDuration' },
  '^FB': { column: 'timeToFirstByte', as: 'duration', unit: 'us' },
  I: { column: 'requestSize', as: 'size' },
  S: { column: 'bytesTransferred', as: 'size' },
  A: { column: 'serverIp', as: 'text' },
  p: { column: 'serverPort', as: 'integer' },
  'p canonical': { column: 'serverPort', as: 'integer' },
  'p local': { column: 'serverPort', as: 'integer', name: 'localPort' },
  'p remote': { column: 'clientPort', as: 'integer' },
  P: { column: 'pid', as: 'integer' },
  f: { column: 'filename', as: 'text', holds: 'text' },
  k: { column: 'keepAlives', as: 'integer' },
  L: { column: 'logId', as: 'text' },
  R: { column: 'handler', as: 'text' },
  X: { column: 'connectionStatus', as: 'verbatim' },
  'x ssl_protocol': { column: 'tlsProtocol', as: 'text' },
  'x ssl_cipher': { column: 'tlsCipher', as: 'text' },
};

const timeWords: Record<string, string> = { sec: '%s', msec: '%s', usec: '%s', msec_frac: '%L', usec_frac: '%f' };
const time: Variable = { column: 'time', as: 'time', name: 'otherTime', rank: 0 };
const CONDITION = '[!\\d,<>]*';
const directive = new RegExp(`(%%|%U%q|%${CONDITION}(?:\\{[^}]*\\})?${CONDITION}(?:\\^[A-Za-z]{2}|[A-Za-z]))`);

function tokensOf(text: string): Token[] {
  if (text === '%%') return ['%'];
  const argument = /\{(.*)\}/s.exec(text)?.[1];
  const letter = text === '%U%q' ? 'Uq' : /\^..$|.$/.exec(text)![0];
  if (letter === 't') {
    const format = argument?.replace(/^(begin|end)(:|$)/, '');
    if (!format) return ['[', time, ']'];
    return [{ ...time, timeFormat: Object.hasOwn(timeWords, format) ? timeWords[format] : format }];
  }
  const key = argument === undefined ? (text.endsWith('>s') ? '>s' : letter) : `${letter} ${argument.toLowerCase()}`;
  const known = variableOf(directives, key, directives[key]?.name ?? directives[key]?.column);
  if (known) return [known];
  if (argument !== undefined) return [ownVariable(camelCase(argument))];
  throw new UsageError(`the LogFormat has an unknown '${text}'; check it against the server's configuration`);
}

/** A time may be written in pieces, as in %{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t. */
function joinTimes(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  const formatOf = (token?: Token): string | undefined => (typeof token === 'object' ? token.timeFormat : undefined);
  const hasDate = (format = ''): boolean => /%[sFDcdej]/.test(format);
  for (const token of tokens) {
    const between = typeof joined.at(-1) === 'string' ? (joined.at(-1) as string) : '';
    const [before, format] = [formatOf(joined.at(between ? -2 : -1)), formatOf(token)];
    if (before === undefined || format === undefined || (hasDate(before) && hasDate(format))) joined.push(token);
    else joined.splice(between ? -2 : -1, 2, { ...time, timeFormat: before + between + format });
  }
  return joined.map((token) => {
    const format = formatOf(token);
    if (format === undefined) return token;
    const holds = { shape: timeShape(format) };
    // Without its day, it is no instant.
    return hasDate(format) ? { ...time, timeFormat: format, holds } : { ...ownVariable('timeText'), holds };
  });
}

/** Takes the bare format, its quoted string, or a whole LogFormat or CustomLog directive. */
export function apacheTokens(text: string): Token[] {
  const whole = /^\s*(LogFormat\s+|CustomLog\s+(?:"[^"]*"|\S+)\s+)?"((?:[^"\\]|\\.)*)"((?:\s+[\w=!-]+)*)\s*$/is.exec(
    text.replace(/\\\r?\n/g, ''),
  );
  if ((text.match(/^\s*LogFormat\s/gim) ?? []).length > 1) {
    throw new UsageError('--format has several LogFormat directives; give the one that the CustomLog names');
  }
  if (!whole && /^\s*(LogFormat|CustomLog)\s/i.test(text)) {
    throw new UsageError('the LogFormat has lost a quote or a backslash; put the whole directive in single quotes');
  }
  const format = unquote(whole && (whole[1] || whole[2].includes(' ')) ? whole[2] : text);
  return joinTimes(format.split(directive).flatMap((part, index) => (index % 2 ? tokensOf(part) : part ? [part] : [])));
}
