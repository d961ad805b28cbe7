// The words that definitions are written in.
import type { Choice, Conversion, Field, Layout } from '../spec.js';

type Details = Partial<Omit<Field, 'column' | 'as'>>;

export const word = (column: string, as: Conversion = 'text', details?: Details): Field => ({
  column,
  as,
  ends: 'word',
  ...details,
});

export const until = (stop: string, column: string, as: Conversion = 'text', details?: Details): Field =>
  word(column, as, { ends: { until: stop }, ...details });

export const shaped = (shape: string, column: string, as: Conversion = 'text', details?: Details): Field =>
  word(column, as, { ends: 'shape', shape, ...details });

export const rest = (column: string, as: Conversion = 'text', details?: Details): Field =>
  word(column, as, { ends: 'rest', ...details });

export const quoted = (column: string, as: Conversion = 'text', details?: Details): Layout => [
  '"',
  word(column, as, { ends: 'quoted', escapes: 'backslash', ...details }),
  '"',
];

export const bracketed = (column: string, as: Conversion = 'text', details?: Details): Layout => [
  '[',
  until(']', column, as, details),
  ']',
];

export const either = (...alternatives: Layout[]): Choice => ({ either: alternatives });

export const optional = (...layout: Layout): Choice => either(layout, []);

type Item = Layout[number] | Layout;

/** The items with a space between each two. */
export const spaced = (...items: Item[]): Layout =>
  items.flatMap((item, index) => (index ? [' ', item] : [item])).flat();

/** Items that newer versions of a server added, each after a space. A line may stop before any of them. */
export const trailing = (...[first, ...others]: Item[]): Layout =>
  first === undefined ? [] : [optional(' ', ...[first].flat(), ...trailing(...others))];

/** The end of a line, where an editor may have left spaces. */
export const end: Choice = either([], [rest('padding', 'ignored', { shape: '[ \\t]+' })]);

/** Keeps whatever follows the known fields. */
export const extra: Choice = either([end], [' ', rest('extra')]);

export const quotedOrDash = (column: string, as?: Conversion): Choice => either(quoted(column, as), ['-']);

export const NUMBER = '\\d+|-';

export const TRIES = '[^ ,]+(?:(?:, | : )[^ ,]+){1,99}';

/** A field that is mostly one word, and sometimes a list with spaces in it. */
export const tries = (column: string, as: Conversion = 'text', details?: Details): Choice =>
  either(
    [shaped(`${TRIES}(?! : |[^ ])`, column, as, details)],
    [word(column, as, { shape: '[^ ]*[^ ,:]', ...details })],
  );
