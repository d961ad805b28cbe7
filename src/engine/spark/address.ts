import { isIP } from 'node:net';
import { UsageError } from '../../plan/errors.js';

/** A Spark Connect connection string, taken apart. */
export interface Address {
  /** `HOST:PORT`: the only part that may be shown, since the parameters can hold secrets. */
  readonly target: string;
  readonly loopback: boolean;
  readonly tls: boolean;
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  readonly sessionId?: string;
  /** How long a silent connection waits before a ping, and then for its answer. Absent where pings are turned off. */
  readonly keepalive?: { readonly after: number; readonly timeout: number };
  /** Parameters that mean nothing to Spark's clients, which send them as headers. */
  readonly headers: ReadonlyMap<string, string>;
}

export const TOKEN_VARIABLE = 'SPARK_CONNECT_AUTHENTICATE_TOKEN';
const DEFAULT_PORT = 15002;
const HEADER_VALUE = /^[ -~]*$/;

function refuse(problem: string): never {
  throw new UsageError(`the engine's address ${problem}; write it as sc://HOST:PORT or sc://HOST:PORT/;use_ssl=true`);
}

function parseParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const pair of text.split(';').filter(Boolean)) {
    const [, name, value] = /^([\w.-]+)=(.*)$/.exec(pair) ?? refuse('has a parameter that is not NAME=VALUE');
    try {
      parameters.set(name.toLowerCase(), decodeURIComponent(value));
    } catch {
      refuse(`has a stray % in its parameter '${name}' (a % itself is %25)`);
    }
  }
  return parameters;
}

/** No error repeats a value from `text`. */
export function parseAddress(text: string, environment: NodeJS.ProcessEnv = process.env): Address {
  const [, host, port = DEFAULT_PORT, rest = ''] =
    /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?(?:\/(;.*)?)?$/i.exec(text) ?? refuse('is not understood');
  if (Number(port) < 1 || Number(port) > 65535) refuse('has a port outside 1 to 65535');

  const parameters = parseParameters(rest);
  function take(name: string, shape = HEADER_VALUE, wanted = 'plain ASCII'): string | undefined {
    const value = parameters.get(name);
    parameters.delete(name);
    if (value !== undefined && !shape.test(value)) refuse(`has a value for '${name}' that is not ${wanted}`);
    return value;
  }
  const flag = (name: string): string | undefined => take(name, /^(true|false)$/i, 'true or false')?.toLowerCase();
  const milliseconds = (name: string, usual: number): number => Number(take(name, /^[1-9]\d*$/, 'a number') ?? usual);

  const token = take('token') || environment[TOKEN_VARIABLE]?.trim() || undefined;
  if (token && !HEADER_VALUE.test(token)) throw new UsageError(`${TOKEN_VARIABLE} is not plain ASCII; set it again`);
  const loopback = /^(localhost|\[::1\])$/i.test(host) || (isIP(host) === 4 && host.startsWith('127.'));
  const keepalive = {
    after: milliseconds('grpc_keepalive_time_ms', 60_000),
    timeout: milliseconds('grpc_keepalive_timeout_ms', 20_000),
  };
  // Pings are sent only during calls: an idle prompt has nothing to wait for.
  flag('grpc_keepalive_without_calls');
  return {
    target: `${host}:${Number(port)}`,
    loopback,
    // A token never leaves this machine in the clear.
    tls: flag('use_ssl') === 'true' || (token !== undefined && !loopback),
    token,
    userId: take('user_id', /./, 'a name'),
    userAgent: take('user_agent'),
    sessionId: take('session_id', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, 'a UUID'),
    keepalive: flag('grpc_keepalive_enabled') === 'false' ? undefined : keepalive,
    headers: new Map([...parameters.keys()].map((name) => [name, take(name)!])),
  };
}
