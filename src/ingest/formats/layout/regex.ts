import type { Choice, Field, Layout } from '../spec.js';

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export const isChoice = (part: Layout[number]): part is Choice => typeof part === 'object' && 'either' in part;

/** Every file of a load is tried with the same layouts, some of which are large. */
function onceFor<T>(make: (layout: Layout) => T): (layout: Layout) => T {
  const made = new WeakMap<Layout, T>();
  return (layout) => made.get(layout) ?? made.set(layout, make(layout)).get(layout)!;
}

/** Every field of a layout, in the order of the groups of `layoutSource`. */
export const fieldsOf: (layout: Layout) => readonly Field[] = onceFor((layout) =>
  layout.flatMap((part) => (typeof part === 'string' ? [] : isChoice(part) ? part.either.flatMap(fieldsOf) : part)),
);

/** A field as one capturing group. What follows the group keeps a failed match from trying it shorter. */
export const fieldSource = (field: Field): string => (field.guard ?? '') + groupSource(field);

function groupSource({ ends, shape }: Field): string {
  if (ends === 'word') return `(${shape ?? '[^ ]+'})(?![^ ])`;
  if (ends === 'quoted') return `(${shape ?? '[^"\\\\]*(?:\\\\.[^"\\\\]*)*'})(?=")`;
  if (ends === 'rest') return `(${shape ?? '.*'})$`;
  if (ends === 'shape') return `(${shape})`;
  const stop = escapeRegExp(ends.until);
  const [first, others] = [ends.until[0], ends.until.slice(1)].map(escapeRegExp);
  const anyText = others ? `[^${first}]*(?:${first}(?!${others})[^${first}]*)*` : `[^${first}]*`;
  return `(${shape ?? anyText})(?=${stop})`;
}

/** A layout as an unanchored regular expression with a group for each field. Its dot must match every character. */
export function layoutSource(layout: Layout): string {
  return layout
    .map((part) => {
      if (typeof part === 'string') return escapeRegExp(part);
      return isChoice(part) ? `(?:${part.either.map(layoutSource).join('|')})` : fieldSource(part);
    })
    .join('');
}

export const layoutRegExp = onceFor((layout) => new RegExp(`^${layoutSource(layout)}$`, 's'));
