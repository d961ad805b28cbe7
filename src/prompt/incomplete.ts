import { nesting, openerBefore, tokenise, type Token } from '../kernel/tokens.js';

// Not `>` or `!`, which may end a type or an assertion.
const needsOperand = /^(\.\.\.|\?\.|\?\?|=>|[-+*/%&|^=<?:,.~])$/;
const needsMore = /^(await|const|do|else|extends|in|instanceof|let|new|try|typeof|var)$/;
const hasHead = /^(if|for|while)$/;

/** How many brackets are open at the end, or -1 where one was closed that was never opened. */
function openBrackets(tokens: readonly Token[]): number {
  let depth = 0;
  for (const token of tokens) if ((depth += nesting(token)) < 0) return -1;
  return depth;
}

/** As in `if (x)` or `try {}`, but not `do {} while (x)`. */
function endsHalfway(tokens: readonly Token[]): boolean {
  if (!/^[)}]$/.test(tokens.at(-1)!.text)) return false;
  const index = openerBefore(tokens, tokens.length - 1) - 1;
  const word = tokens[index]?.text ?? '';
  if (tokens[index - 1]?.text === '.') return false;
  if (tokens.at(-1)!.text === '}') return word === 'try' || word === 'do';
  return hasHead.test(word) && !(word === 'while' && tokens.some(({ text }) => text === 'do'));
}

/** As in `a ? b`. */
function lacksAlternative(tokens: readonly Token[]): boolean {
  let depth = 0;
  const outermost = tokens.filter((token) => (depth += nesting(token)) === 0);
  return outermost.findLast(({ text }) => /^[?:;]$/.test(text))?.text === '?';
}

/** Whether more lines could complete this input. A mistake that no further line can mend counts as complete. */
export function isIncomplete(input: string): boolean {
  if (isCommand(input)) return /^\s*:sql\s/.test(input) ? sqlGoesOn(input) : input.endsWith('\\');
  const all = tokenise(input);
  const unfinished = all.find((token) => token.unfinished);
  if (unfinished) return unfinished.kind !== 'string' || (unfinished === all.at(-1) && input.endsWith('\\'));
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const depth = openBrackets(tokens);
  if (depth !== 0 || tokens.length === 0) return depth > 0;
  if (lacksAlternative(tokens)) return true;
  const last = tokens.at(-1)!;
  const isProperty = /^\??\.$/.test(tokens.at(-2)?.text ?? '');
  if (last.kind === 'word') return needsMore.test(last.text) && !isProperty && tokens.at(-2)?.text !== 'as';
  return last.kind === 'punctuation' && (needsOperand.test(last.text) || endsHalfway(tokens));
}

export const isCommand = (input: string): boolean => /^\s*:/.test(input);

function sqlGoesOn(input: string): boolean {
  const bare = input.replace(/'[^']*'|"[^"]*"|--.*/g, 'x');
  return /[,\\]\s*$/.test(bare) || bare.split('(').length > bare.split(')').length;
}

/** Whether a line can only be the rest of the complete statement before it. */
export function continuesStatement(line: string): boolean {
  return /^\s*(\.(?!\d|(exit|help)\s*$)|\?|&&|\|\||(else|catch|finally)\b)/.test(line);
}
