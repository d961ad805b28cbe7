import { UsageError } from '../../../plan/errors.js';
import { camelCase } from '../names.js';
import type { Escapes } from '../spec.js';
import { type Meaning, ownVariable, type Token, unquote, variableOf } from './tokens.js';

const seconds = (column: string, holds?: 'list'): Meaning => ({ column, as: 'duration', unit: 's', holds });

/** Where two variables have one column, the earlier here gets it. */
const nginxVariables: Readonly<Record<string, Meaning>> = {
  remote_addr: { column: 'host', as: 'host' },
  proxy_protocol_addr: { column: 'host', as: 'host' },
  http_x_real_ip: { column: 'host', as: 'host' },
  http_cf_connecting_ip: { column: 'host', as: 'host' },
  http_true_client_ip: { column: 'host', as: 'host' },
  remote_user: { column: 'user', as: 'text', holds: 'text' },
  time_iso8601: { column: 'time', as: 'time' },
  time_local: { column: 'time', as: 'time', holds: { shape: '[^ ]+ [+-]\\d{4}' } },
  msec: { column: 'time', as: 'time' },
  request: { column: 'request', as: 'request', holds: 'text' },
  request_method: { column: 'method', as: 'text' },
  request_uri: { column: 'url', as: 'url' },
  uri: { column: 'url', as: 'url', holds: 'text' },
  document_uri: { column: 'url', as: 'url', holds: 'text' },
  args: { column: 'query', as: 'text' },
  query_string: { column: 'query', as: 'text' },
  server_protocol: { column: 'protocol', as: 'text' },
  status: { column: 'status', as: 'status' },
  body_bytes_sent: { column: 'size', as: 'size' },
  bytes_sent: { column: 'size', as: 'size' },
  http_referer: { column: 'referrer', as: 'text' },
  http_user_agent: { column: 'agent', as: 'text', holds: 'text' },
  host: { column: 'vhost', as: 'host' },
  http_host: { column: 'vhost', as: 'host' },
  server_name: { column: 'vhost', as: 'host' },
  http_x_forwarded_for: { column: 'forwardedFor', as: 'text', holds: 'list' },
  proxy_add_x_forwarded_for: { column: 'forwardedFor', as: 'text', holds: 'list' },
  request_time: seconds('duration'),
  upstream_response_time: seconds('upstreamDuration', 'list'),
  upstream_connect_time: seconds('connectDuration', 'list'),
  upstream_header_time: seconds('headerDuration', 'list'),
  upstream_addr: { column: 'upstream', as: 'text', holds: 'list' },
  upstream_status: { column: 'upstreamStatus', as: 'text', holds: 'list' },
  upstream_response_length: { column: 'upstreamSize', as: 'text', holds: 'list' },
  upstream_bytes_received: { column: 'upstreamBytesReceived', as: 'text', holds: 'list' },
  upstream_bytes_sent: { column: 'upstreamBytesSent', as: 'text', holds: 'list' },
  request_length: { column: 'requestSize', as: 'size' },
  remote_port: { column: 'clientPort', as: 'integer' },
  server_port: { column: 'serverPort', as: 'integer' },
  ssl_protocol: { column: 'tlsProtocol', as: 'text' },
  ssl_cipher: { column: 'tlsCipher', as: 'text' },
  request_id: { column: 'requestId', as: 'text' },
  connection: { column: 'connection', as: 'integer' },
  pid: { column: 'pid', as: 'integer' },
};

const escapeNames: Record<string, Escapes | undefined> = { default: 'backslash', json: 'json', none: undefined };
const piece = /\s*(?:#.*|'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s;'"]+)|(;))/y;

/** The strings of a directive, joined as nginx joins them. */
function joinedStrings(text: string): string {
  let format = '';
  for (let at = 0; text.slice(at).trim() !== ''; at = piece.lastIndex) {
    piece.lastIndex = at;
    const found = piece.exec(text);
    if (!found) throw new UsageError('the log_format has a quote that is never closed; paste the whole directive');
    if (found[4]) break;
    format += unquote(found[1] ?? found[2] ?? found[3] ?? '');
  }
  return format;
}

/** Takes the bare format, its quoted strings, or the whole directive. */
export function nginxTokens(text: string): { tokens: Token[]; escapes: Escapes | undefined } {
  const head = /^\s*(?:log_format\s+\S+\s+|[\w-]+\s+(?=escape=|'.*';\s*$))?(?:escape=(default|json|none)\s+)?/s.exec(
    text,
  )!;
  const body = text.slice(head[0].length);
  const isQuoted = head[0].includes('log_format') || /^(?:'.*';?|"(?:[^"\\]|\\.)* (?:[^"\\]|\\.)*";)\s*$/s.test(body);
  // A lone semicolon at the end is the directive's.
  const format = isQuoted ? joinedStrings(body) : unquote(body.replace(/^([^;]*);\s*$/, '$1'));
  const tokens = format
    .replace(/\$(?:document_)?uri(?:\$is_args\$(?:args|query_string))/g, '$request_uri')
    .split(/\$(?:\{(\w+)\}|(\w+))/)
    .flatMap((part: string | undefined, index): Token[] => {
      if (!part || index % 3 === 0) return part ? [part] : [];
      const key = part.toLowerCase();
      return [variableOf(nginxVariables, key, camelCase(key)) ?? ownVariable(camelCase(key))];
    });
  // A format pasted without its directive does not say that it is JSON, but shows it.
  return { tokens, escapes: escapeNames[head[1] ?? (/^\{\s*"/.test(format) ? 'json' : 'default')] };
}
