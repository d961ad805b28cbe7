// Turns the text of a server's own log format into a layout.
import { UsageError } from '../../../plan/errors.js';
import type { Definition } from '../definitions/definition.js';
import { oneClient } from '../layout/addresses.js';
import { ONE_NAME } from '../layout/guards.js';
import { either, end, TRIES, tries } from '../layout/parts.js';
import { joinLiterals } from '../layout/walk.js';
import { Names } from '../names.js';
import type { Conversion, Escapes, Field, Layout } from '../spec.js';
import { targetColumns } from '../values/convert.js';
import { apacheTokens } from './apache.js';
import { nginxTokens } from './nginx.js';
import { ownVariable, type Token, type Variable } from './tokens.js';

export const isDirective = (format: string): boolean => /[%$]/.test(format);

const isVariable = (token: Token | undefined): token is Variable => typeof token === 'object';
const isNumber = (as: Conversion): boolean => ['status', 'size', 'integer', 'duration'].includes(as);
const isHostBeforeUrl = (a: Variable, b: Variable): boolean => a.as === 'host' && b.as === 'url';

/** Nothing tells apart two variables with no text between them, so they share a column. */
function joinNeighbours(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of joinLiterals(tokens)) {
    const before = joined.at(-1);
    if (!isVariable(before) || !isVariable(token) || isHostBeforeUrl(before, token)) joined.push(token);
    else joined.splice(-1, 1, ownVariable(before.name + token.name[0].toUpperCase() + token.name.slice(1)));
  }
  return joined;
}

/** Gives each common column to the best variable for it, and the others columns of their own. */
function settleColumns(tokens: readonly Token[]): Token[] {
  const variables = tokens.filter(isVariable).sort((a, b) => a.rank - b.rank || 0);
  const winners = new Map<Variable, Variable>();
  const filled = (): string[] => [...winners.values()].flatMap(targetColumns).map(({ name }) => name);
  for (const variable of variables.filter(({ rank }) => rank < Infinity)) {
    // A path logged without its query leaves that column to the query's own variable.
    const free =
      variable.column === 'query' ? !variables.some(({ as }) => as === 'request') : !filled().includes(variable.column);
    if (!free || [...winners.keys()].some(({ column }) => column === variable.column)) continue;
    const isOnlyClient = variable.column === 'forwardedFor' && !filled().includes('host');
    winners.set(variable, isOnlyClient ? { ...variable, column: 'host', as: 'clients' } : variable);
  }
  const names = Names.beside(
    true,
    ['vhost', 'duration', ...filled()].map((name) => ({ name })),
  );
  return tokens.map((token) => {
    if (!isVariable(token)) return token;
    const as = token.as === 'url' || token.as === 'request' ? 'text' : token.as;
    return winners.get(token) ?? { ...token, as, column: names.take(token.name) };
  });
}

// Where free text may hold spaces, only the numbers and addresses around it show where it ends.
const guardOf = ({ column, as, holds }: Variable): string | undefined =>
  holds ? undefined : isNumber(as) ? '[\\d.]+|-' : column === 'host' ? '[^ .:]*[.:][^ ]*|-|localhost' : undefined;

/** Where a variable's field ends follows from the text around it. Only the `vague` may run past a lone space. */
function partFor(
  tokens: readonly Token[],
  index: number,
  escapes: Escapes | undefined,
  vague: readonly Token[],
): Layout[number] {
  const variable = tokens[index] as Variable;
  const { column, as, unit, timeFormat, dashIsNull, holds } = variable;
  const [before, after] = [tokens[index - 1], tokens[index + 1]];
  const details = { unit, timeFormat, dashIsNull, escapes };
  const field = (ends: Field['ends'], shape?: string): Field => ({ column, as, ends, shape, ...details });

  if (isVariable(after)) return field('shape', '[^/ ]*');
  if (typeof before === 'string' && before.endsWith('"') && after?.startsWith('"') && escapes) return field('quoted');
  if (as === 'time' && after?.startsWith(']')) return field({ until: ']' }, '[^\\[\\]]*');
  if (typeof holds === 'object') {
    // The byte scanner can follow a word, but not a shape.
    return !holds.shape.includes(' ') && (after ?? ' ').startsWith(' ') ? field('word') : field('shape', holds.shape);
  }
  if (as === 'time' && after && /^[:+-]/.test(after)) return field('shape', '[^ ]{10,40}?');
  if (as === 'host' && after === ':')
    return either([field({ until: ':' }, '[^ :]*[^ :\\da-f][^ :]*|')], [field('shape', '[^ ]+')]);
  // A number that holds the separator before it shows that an earlier field held one too, and has shifted the rest.
  if (isNumber(as) && !holds && typeof before === 'string' && /^[|:;\t]$/.test(before)) {
    const stops = `${before} ${after?.[0] ?? ''}`.replace(/[^\w\s]/g, '\\$&');
    return after ? field({ until: after }, `[^${stops}]*`) : field('word', `[^${stops}]+`);
  }
  if (holds === 'list' && after?.startsWith(',')) {
    const ways = [[field('shape', TRIES)], [field({ until: after })]];
    return either(...(after.startsWith(', ') ? ways.reverse() : ways));
  }
  if (after !== undefined && !after.startsWith(' ')) return field({ until: after });

  const guard = vague.some((each) => tokens[tokens.indexOf(each) + 1] === ' ') ? guardOf(variable) : undefined;
  // A variable that is set but empty is logged as nothing at all.

  const mayBeEmpty = !guard && !isNumber(as) && as !== 'time' && column !== 'host';
  if (after === undefined && (holds === 'text' || as === 'text' || as === 'clients')) return field('rest');
  const plain = field(mayBeEmpty && after ? { until: holds === 'text' ? after : ' ' } : 'word', guard);
  if (index === 0 && as === 'host' && plain.ends === 'word' && !guard) return oneClient(plain);
  const ways: Layout[] = holds === 'list' ? [[tries(column, as, details)], []] : [[plain]];
  const oneName = column === 'user' && after === ' [' ? ONE_NAME : '';
  if (oneName)
    ways.splice(0, 1, [field({ until: ' ' }, '')], [field('shape', `${oneName}(?:(?! \\[).){1,1000}(?= \\[)`)]);
  // Apache writes an empty name as "".
  if (column === 'user') ways.unshift([field('word', '[^ "]+')], ['""']);
  if (vague.includes(variable)) {
    // A bare quote shows that the line was cut and runs into the next.
    const words = `[^ ]*(?: ${escapes ? '(?!")' : ''}[^ ]*){1,40}?`;
    ways.push([field('shape', oneName + words)]);
  }
  return ways.length > 1 ? either(...ways) : plain;
}

export function compileDirective(pasted: string): Definition {
  const text = pasted.replace(/(?:\r?\n|\\n)+$/, '');
  const isNginx = /\$\{?[A-Za-z]/.test(text.replace(/^\s*CustomLog\s+\S+/i, ''));
  const parsed = isNginx ? nginxTokens(text) : { tokens: apacheTokens(text), escapes: 'backslash' as const };
  const tokens = settleColumns(joinNeighbours(parsed.tokens));
  const variables = tokens.filter(isVariable);
  if (variables.length === 0) throw new UsageError(`the format '${text}' has no %-directive or $variable`);

  // Each field that may hold the spaces that end it multiplies the ways to try, so only the two likeliest may.
  const isFree = ({ holds, column }: Variable): boolean => holds === 'text' || column === 'forwardedFor';
  const vague = variables
    .filter((variable) => isFree(variable) && /^ (\[|")?$/.test(String(tokens[tokens.indexOf(variable) + 1])))
    .sort((a, b) => Number(a.rank === Infinity) - Number(b.rank === Infinity))
    .slice(0, 2);
  const layout = tokens.map((token, index) =>
    isVariable(token) ? partFor(tokens, index, parsed.escapes, vague) : token,
  );
  const hasQuery = variables.some(({ column }) => column === 'query');
  return {
    name: isNginx ? 'log_format' : 'LogFormat',
    access: true,
    syntax: { kind: 'layout', layout: [...layout, end] },
    derived: hasQuery ? [{ kind: 'joinQuery' }] : [],
  };
}
