import { Expr } from '../../frame/expressions/index.js';
import { Frame } from '../../frame/frame.js';
import { reference } from '../../frame/reference/index.js';
import type { Scope } from '../../kernel/scope.js';
import { keywords, openerBefore, tokenise } from '../../kernel/tokens.js';
import { columnNames, type Schema } from '../../plan/schema.js';
import { chartKinds } from '../../render/chart/description.js';
import type { Completions } from '../editor/editing.js';
import { completing, lastWord, NOTHING, pathsFor } from './choices.js';
import { Guesser, isDot, prototypeChain, type Guess } from './guess.js';

const takesPath = /^(import|openLogs|readFileSync|readLogs|readText|require|save|writeFileSync)$/;
const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);

/** A frame and an expression have members that are only for lognb itself. */
function isInternal(link: object, name: string): boolean {
  const isOurs = link === Frame.prototype || link === Expr.prototype || link instanceof Expr;
  return (
    isOurs && !reference.some((entry) => entry.name === name || entry.name === `F.${name}` || name === 'otherwise')
  );
}

function membersOf({ like, columns = [] }: Guess): string[] {
  if (like === undefined) return columnNames(columns).filter(isIdentifier);
  // Listing every index of a long array would take seconds.
  const links = prototypeChain(like).filter(
    (link, depth) => depth > 0 || !(Symbol.iterator in link && Object.hasOwn(link, 0)),
  );
  return links
    .filter((link) => link !== Object.prototype && link !== Function.prototype)
    .flatMap((link) => Object.getOwnPropertyNames(link).filter((name) => !isInternal(link, name)))
    .filter((name) => isIdentifier(name) && name !== 'constructor');
}

/** Completes the end of some TypeScript. */
export function completeCode(text: string, scope: Scope, logs: Schema): Completions {
  const all = tokenise(text);
  const last = all.at(-1);
  if (last?.kind === 'comment' && last.end === text.length) return NOTHING;
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const guesser = new Guesser(tokens, scope, logs);
  const index =
    last?.unfinished || (last?.kind === 'word' && last.end === text.length) ? tokens.length - 1 : tokens.length;
  const before = tokens[index - 1];
  const [call] = guesser.callsAround(index);
  const columns = (): string[] => columnNames(guesser.columnsAt(index));

  if (last?.unfinished) {
    const typed = last.text.slice(1);
    const isFirstArgument = call?.opener === index - 1;
    if (/^(from|import)$/.test(before?.text) || takesPath.test(call?.name))
      return completing(text, typed, pathsFor(typed));
    if (isFirstArgument && /^(chart|as)$/.test(call.name)) return completing(text, typed, chartKinds);
    const whole = completing(text, typed, columns());
    // Or else it is SQL, with names among other words.
    return whole.choices.length > 0 ? whole : completing(text, lastWord(typed), columns());
  }

  const typed = tokens[index]?.text ?? '';
  if (isDot(before)) return completing(text, typed, membersOf(guesser.at(index - 2)));
  const isKey = /^[{,]$/.test(before?.text) && tokens[openerBefore(tokens, index)]?.text === '{';
  if (isKey && /^(filter|where|fillNull|rename)$/.test(call?.name))
    return completing(text, typed, columns().filter(isIdentifier));
  const inDraft = tokens.filter((_, at) => at < index && /^(const|let|var|function|class)$/.test(tokens[at - 1]?.text));
  const own = completing(text, typed, [
    ...scope.declared.keys(),
    ...scope.preloadedNames,
    ...inDraft.map((token) => token.text),
  ]);
  return own.choices.length > 0
    ? own
    : completing(text, typed, [...keywords, ...Object.getOwnPropertyNames(globalThis)]);
}
