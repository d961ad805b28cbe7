// Text that is known to be ASCII is counted, ordered and changed in case alike by every engine and by JavaScript.
import type { Expression } from '../../../plan/expression.js';

const asciiColumns = new WeakSet<Expression>();

/** Each of these gives ASCII where the texts among its arguments are. */
const textArguments: Readonly<Record<string, (args: readonly Expression[]) => readonly Expression[]>> = {
  concat: (args) => args,
  when: (args) => args.slice(1),
  regexpReplace: ([text, , replacement]) => [text, replacement],
  ...Object.fromEntries(['lower', 'upper', 'substring', 'split', 'at'].map((name) => [name, ([text]) => [text]])),
};

export function markAscii(column: Expression): void {
  asciiColumns.add(column);
}

export function isKnownAscii(text: Expression): boolean {
  if (text.kind === 'literal') return !/[\x80-\uffff]/.test(String(text.value));
  if (text.kind !== 'call') return asciiColumns.has(text);
  return textArguments[text.name]?.(text.args).every(isKnownAscii) ?? false;
}
