import { fieldsOf, layoutRegExp } from '../layout/regex.js';
import { whyNot } from '../layout/walk.js';
import type { Row } from '../row.js';
import type { Layout, LayoutSyntax, Target } from '../spec.js';
import type { Reader } from './reader.js';

/** Writes a line's texts to their targets. `texts[first]` is the first target's, and undefined is absent. */
export function fieldsWriter(
  targets: readonly Target[],
  row: Row,
  first = 0,
): (texts: readonly (string | undefined)[]) => void {
  const isTime = (index: number): number => Number(targets[index].as === 'time');
  const order = targets.map((_, index) => index).sort((a, b) => isTime(b) - isTime(a));
  const writers = order.map((index) => row.writer(targets[index]));
  return (texts) => {
    for (let index = 0; index < writers.length && row.problem === undefined; index++) {
      const text = texts[order[index] + first];
      if (text !== undefined) writers[index](text);
    }
  };
}

/** A function that reads a line into the row if it fits the layout, and tells whether it did. */
export function layoutMatcher(layout: Layout | undefined, row: Row): (text: string) => boolean {
  if (!layout) return () => false;
  const pattern = layoutRegExp(layout);
  let write: ReturnType<typeof fieldsWriter> | undefined;
  return (text) => {
    const match = pattern.exec(text);
    if (match) (write ??= fieldsWriter(fieldsOf(layout), row, 1))(match);
    return match !== null;
  };
}

export function layoutReader({ layout, usual, continuation }: LayoutSyntax, row: Row): Reader {
  const [fitsUsual, fits] = [layoutMatcher(usual, row), layoutMatcher(layout, row)];
  const read = (text: string): boolean => {
    // Detection tries many layouts in vain, and has no use for their reasons.
    if (!fitsUsual(text) && !fits(text)) row.problem = row.unreadTimes ? '' : whyNot(layout, text);
    return true;
  };
  if (continuation === undefined) return { read };
  const [first, continues] = [layoutRegExp(layout), new RegExp(continuation)];
  return {
    read,
    spanning: {
      needsLast: false,
      opens: (line) => first.test(line),
      next: (line) => (continues.test(line) ? 'part' : 'other'),
    },
  };
}
