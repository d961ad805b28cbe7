import { fieldsOf, layoutRegExp } from '../layout/regex.js';
import { whyNot } from '../layout/walk.js';
import type { Row } from '../row.js';
import type { Layout, LayoutSyntax } from '../spec.js';
import type { Reader } from './reader.js';

/** A function that reads a line into the row if it fits the layout, and tells whether it did. */
export function layoutMatcher(layout: Layout, row: Row): (text: string) => boolean {
  const pattern = layoutRegExp(layout);
  const writers = fieldsOf(layout).map((field) => row.writer(field));
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return false;
    for (let index = 0; index < writers.length; index++) {
      const raw = match[index + 1];
      if (raw !== undefined) writers[index](raw);
    }
    return true;
  };
}

export function layoutReader({ layout, usual, continuation }: LayoutSyntax, row: Row): Reader {
  const fitsUsual = usual && layoutMatcher(usual, row);
  const fits = layoutMatcher(layout, row);
  const read = (text: string): boolean => {
    if (!fitsUsual?.(text) && !fits(text)) row.problem = whyNot(layout, text);
    return true;
  };
  if (continuation === undefined) return { read };
  const [first, continues] = [layoutRegExp(layout), new RegExp(continuation)];
  return {
    read,
    spanning: { opens: (line) => first.test(line), next: (line) => (continues.test(line) ? 'part' : 'other') },
  };
}
