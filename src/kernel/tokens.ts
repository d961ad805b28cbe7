export type TokenKind = 'comment' | 'string' | 'template' | 'regex' | 'number' | 'word' | 'punctuation';

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** A string, template or block comment that is not closed. */
  readonly unfinished: boolean;
}

export const keywords: ReadonlySet<string> = new Set(
  `as async await break case catch class const continue debugger default delete do else enum export extends false finally
  for function if import in instanceof interface let new null of return satisfies static super switch this throw true try
  typeof undefined var void while yield`.split(/\s+/),
);

const beforeOperand = /^(await|case|delete|do|else|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

// Where a pattern has a group, that is the token's closing delimiter.
const patterns: readonly (readonly [TokenKind, RegExp])[] = [
  ['comment', /(?:\/\/|^#!).*/y],
  ['comment', /\/\*[^]*?(\*\/|$)/y],
  ['string', /'(?:[^'\\\r\n]|\\\r\n|\\[^]?)*('?)/y],
  ['string', /"(?:[^"\\\r\n]|\\\r\n|\\[^]?)*("?)/y],
  ['regex', /\/(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\/[a-z]*/y],
  ['number', /(?:\d[\d_]*\.?|\.\d)(?:[eE][+-]\d|\w)*/y],
  ['word', /[\p{ID_Start}$_#][\p{ID_Continue}$]*/uy],
  ['punctuation', /\.\.\.|\?\.(?!\d)|\?\?|=>|\+\+|--|[^]/uy],
];
const templatePart = /[`}](?:[^`\\$]|\\[^]?|\$(?!\{))*(`|\$\{|)/y;
const space = /\s*/y;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** Splits TypeScript into tokens. Any text is accepted, as it may be half typed. A template is cut at each `${…}`. */
export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  // What each open bracket belongs to: a template, the head of a statement such as `if`, or anything else.
  const open: ('template' | 'head' | 'other')[] = [];
  let previous = '';
  let expectsOperand = true;

  function read(start: number): [TokenKind, RegExpExecArray] {
    if (text[start] === '`' || (text[start] === '}' && open.at(-1) === 'template')) {
      return ['template', matchAt(templatePart, text, start)!];
    }
    for (const [kind, pattern] of patterns) {
      const match = (kind !== 'regex' || expectsOperand) && matchAt(pattern, text, start);
      if (match) return [kind, match];
    }
    throw new Error('the last pattern matches any character');
  }

  for (let start = 0; (start += matchAt(space, text, start)![0].length) < text.length;) {
    const [kind, [token, closer]] = read(start);
    tokens.push({ kind, text: token, start, end: start + token.length, unfinished: closer === '' });
    start += token.length;
    if (kind === 'comment') continue;

    const closed = /^[)\]}]/.test(token) ? open.pop() : undefined;
    if (closer === '${') open.push('template');
    else if (/^[([{]$/.test(token)) open.push(token === '(' && /^(if|for|while)$/.test(previous) ? 'head' : 'other');

    if (kind === 'word') expectsOperand = previous !== '.' && beforeOperand.test(token);
    else if (kind !== 'punctuation') expectsOperand = closer === '${';
    else if (token !== '!') expectsOperand = closed === 'head' || !/^([)\]]|\+\+|--)$/.test(token);
    previous = previous === '.' && kind === 'word' ? '' : token;
  }
  return tokens;
}

/** The tokens without the comments. */
export function codeTokens(text: string): Token[] {
  return tokenise(text).filter((token) => token.kind !== 'comment');
}

/** By how much a token changes the number of open brackets. */
export function nesting({ kind, text }: Token): number {
  if (kind === 'template') return Number(text.endsWith('${')) - Number(text.startsWith('}'));
  if (kind !== 'punctuation') return 0;
  return Number('([{'.includes(text)) - Number(')]}'.includes(text));
}

/** The index of the token that opens the bracket which is open just before `index`, or -1. */
export function openerBefore(tokens: readonly Token[], index: number): number {
  for (let depth = 0; --index >= 0;) if ((depth += nesting(tokens[index])) > 0) break;
  return index;
}

/** The index of the token that closes the bracket which is open just after `index`, or -1. */
export function closerAfter(tokens: readonly Token[], index: number): number {
  let depth = 0;
  return tokens.findIndex((token, at) => at > index && (depth += nesting(token)) < 0);
}
