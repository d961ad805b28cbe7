import { createRequire } from 'node:module';
import type Bowser from 'bowser';
import type * as IsBot from 'isbot';
import { call, literal, type Expression } from '../../plan/expression.js';
import type { Value } from '../../plan/schema.js';
import type { Input, UsesOf } from '../row-types.js';
import { wrongArgument } from '../wrong-argument.js';
import { inCidr, maskIp } from './addresses.js';
import { operand, type Expr } from './expr.js';
import { applied, type Unary } from './functions.js';
import { perText } from './text.js';
import { domain, extension, queryParam, route } from './urls.js';

/** From `start` up to, but not including, `end`. A row of `spikes` is one. */
export interface Period {
  readonly start: Date | string;
  readonly end: Date | string;
}

function during(time: Expression, period: Period): Expression {
  if (!period?.start || !period.end)
    throw wrongArgument('during', 'a column and a { start, end }, such as a row of spikes()', period);
  return call('and', call('ge', time, operand(period.start)), call('lt', time, operand(period.end)));
}

function statusClass(status: Expression): Expression {
  const code = call('toInteger', status);
  return [5, 4, 3, 2, 1].reduce((otherwise, digit) => {
    const isInClass = call('between', code, literal(digit * 100), literal(digit * 100 + 99));
    return call('when', isInClass, literal(`${digit}xx`), otherwise);
  }, literal(null));
}

const load = createRequire(import.meta.url);

/** A client chooses its agent, and the libraries' patterns take more than linear time on some long texts. */
const LONGEST_AGENT = 1000;

let isbot: typeof IsBot.isbot | undefined;
let bowser: typeof Bowser | undefined;

function looksLikeBot(agent: string): boolean {
  return (isbot ??= (load('isbot') as typeof IsBot).isbot)(agent.slice(0, LONGEST_AGENT));
}

function nameFrom(part: 'getBrowserName' | 'getOSName'): (agent: string) => Value {
  return (agent) => {
    bowser ??= load('bowser') as typeof Bowser;
    return (agent && bowser.getParser(agent.slice(0, LONGEST_AGENT), true)[part]()) || null;
  };
}

const browserOf = nameFrom('getBrowserName');
const osOf = nameFrom('getOSName');

const unary =
  <Result>(name: string, build: (value: Expression) => Expression): Unary<Result> =>
  (column) =>
    applied(name, column, build);

export const logFunctions = {
  statusClass: unary<string>('statusClass', statusClass),
  route: unary<string>('route', route),
  extension: unary<string | null>('extension', extension),
  domain: unary<string | null>('domain', domain),
  queryParam: <In extends Input>(column: In, name: string): Expr<string | null, UsesOf<In>> =>
    applied('queryParam', column, (text) => queryParam(text, name)),
  during: <In extends Input>(column: In, period: Period): Expr<boolean, UsesOf<In>> =>
    applied('during', column, (time) => during(time, period)),

  inCidr: <In extends Input>(column: In, ...ranges: (string | readonly string[])[]): Expr<boolean, UsesOf<In>> =>
    applied('inCidr', column, (host) => inCidr(host, ranges.flat())),
  maskIp: unary<string>('maskIp', maskIp),

  isBot: unary<boolean>('isBot', (agent) =>
    call('coalesce', perText('isBot', agent, { type: 'boolean' }, looksLikeBot), literal(false)),
  ),
  browser: unary<string | null>('browser', (agent) => perText('browser', agent, { type: 'string' }, browserOf)),
  os: unary<string | null>('os', (agent) => perText('os', agent, { type: 'string' }, osOf)),
};
