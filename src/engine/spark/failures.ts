import { status, type ServiceError } from '@grpc/grpc-js';
import { LognbError, suggestion } from '../../plan/errors.js';
import { TOKEN_VARIABLE, type Address } from './address.js';

/** The connection failed or broke. The server may still be there, with the query running. */
export class ConnectionError extends LognbError {}

/** The server refused a request or failed at it. */
export class SparkError extends LognbError {
  constructor(
    message: string,
    /** Spark's name for the error, such as `INVALID_HANDLE.SESSION_CLOSED`; empty where it has none. */
    readonly condition: string,
  ) {
    super(message);
  }
}

export function hasCondition(error: unknown, pattern: RegExp): error is SparkError {
  return error instanceof SparkError && pattern.test(error.condition);
}

/** Spark's first sentences, without the query, the plan and the Java stack that follow them. */
function gist(details: string): string {
  const cause = details.replace(/^Job aborted due to stage failure: .*?most recent failure: .*?\): /s, '');
  return cause.split(/ ?SQLSTATE: |\n\s*(?:at |==|JVM stacktrace)|;\n/)[0].trim();
}

/** In the words that a wrong column gets everywhere else. */
function missingColumn(message: string, condition: string): string | undefined {
  if (!condition.startsWith('UNRESOLVED_COLUMN')) return undefined;
  const unqualified = [...message.matchAll(/(?:`((?:[^`]|``)*)`\.?)+/g)].map(([, name]) => name.replaceAll('``', '`'));
  const [missing, ...near] = unqualified;
  return (
    missing &&
    `no column '${missing}'; ${suggestion(
      missing,
      near.filter((name) => !name.startsWith('__')),
    )}`
  );
}

function withAdvice(message: string, condition: string): string {
  if (/^FAILED_READ_FILE\.(NO_HINT|CANNOT_READ_FILE_FOOTER)/.test(condition)) {
    return `${message} It may be cut short or damaged, or closed to the executors; check it, or leave it out.`;
  }
  if (/^FAILED_READ_FILE\.FILE_NOT_EXIST/.test(condition)) {
    return `${message.split(' It is possible')[0]} Every executor must see it at that path; if it was rotated, open the logs again.`;
  }
  return message.includes('StackOverflowError')
    ? 'a regular expression repeats a group too often for Java; repeat a character class instead, such as [^"]*'
    : message;
}

function unreachable(details: string, { target, tls }: Address): ConnectionError {
  const cause = details
    .replace(/^No connection established\. Last error: (Error: )?/, '')
    .replace(/\.? Resolution note:.*|\s*\(\d{4}-[^)]*\)/gs, '')
    .trim();
  let advice = `check that it is running, and whether it needs TLS (sc://${target}/;use_ssl=true)`;
  if (/certificate|altnames/i.test(cause))
    advice = "check the host's name, or name its authority's certificate in GRPC_DEFAULT_SSL_ROOTS_FILE_PATH";
  else if (/ECONNREFUSED|resolution failed/i.test(cause)) advice = 'check the address, and that the server is running';
  else if (tls)
    advice = 'check that it is running and speaks TLS, which use_ssl=true or a token for another machine asks for';
  return new ConnectionError(`no answer from Spark at ${target} (${cause || 'the connection closed'}); ${advice}`);
}

/** What a failed call means to the user. Nothing of the original error is kept, as it could hold the token. */
export function explain(error: Pick<ServiceError, 'code' | 'details'>, address: Address): LognbError {
  const { target, token } = address;
  const details = token ? error.details.replaceAll(token, '***') : error.details;
  switch (error.code) {
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED:
      return new LognbError(
        token
          ? `Spark at ${target} refused the token; check ${TOKEN_VARIABLE}, or the token in the address`
          : `Spark at ${target} wants a token; put it in ${TOKEN_VARIABLE}`,
      );
    case status.UNIMPLEMENTED:
      return new LognbError(`the server at ${target} is not Spark Connect; check the port (usually 15002)`);
    case status.UNAVAILABLE:
    case status.DEADLINE_EXCEEDED:
    case status.CANCELLED:
      return unreachable(details, address);
    default: {
      if (/^Received RST_STREAM/.test(details) || /excess pings/.test(details)) return unreachable(details, address);
      const message = gist(details) || `the request failed (${status[error.code]}); see the server's log`;
      const condition = /\[([A-Z][A-Z_.\d]+)\]/.exec(message)?.[1] ?? '';
      return new SparkError(missingColumn(message, condition) ?? `Spark: ${withAdvice(message, condition)}`, condition);
    }
  }
}
