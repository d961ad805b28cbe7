import { excerpt } from '../excerpt.js';
import type { Field, FlatLayout, Layout } from '../spec.js';
import { whyGuarded } from './guards.js';
import { fieldsOf, fieldSource, isChoice } from './regex.js';

/** Adjacent literals become one. */
export function joinLiterals<Part extends object>(layout: readonly (string | Part)[]): (string | Part)[] {
  const joined: (string | Part)[] = [];
  for (const part of layout) {
    if (typeof part === 'string' && typeof joined.at(-1) === 'string') joined.push((joined.pop() as string) + part);
    else if (part !== '') joined.push(part);
  }
  return joined;
}

const stickies = new WeakMap<Field, RegExp>();

function fieldEnd(field: Field, text: string, at: number): number {
  let sticky = stickies.get(field);
  if (!sticky) stickies.set(field, (sticky = new RegExp(fieldSource(field), 'sy')));
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : -1;
}

interface Failure {
  at: number;
  remaining: Layout;
  path: FlatLayout;
  /** Why a guard first refused a field. */
  guarded?: string;
}

const named = (layout: Layout): string[] =>
  fieldsOf(layout).flatMap(({ column, as }) => (as === 'ignored' ? [] : column));
const lastNamed = (path: FlatLayout): string => named(path).at(-1) ?? 'start of the line';

/** Follows a layout part by part, never shortening a field. Slow, but unlike a regular expression it shows its way. */
function walk(layout: Layout, text: string, at: number, path: FlatLayout, furthest: Failure): FlatLayout | undefined {
  const taken = [...path];
  let index = 0;
  for (; index < layout.length; index++) {
    const part = layout[index];
    if (isChoice(part)) {
      for (const alternative of part.either) {
        const found = walk([...alternative, ...layout.slice(index + 1)], text, at, taken, furthest);
        if (found) return found;
      }
      return undefined;
    }
    const end = typeof part !== 'string' ? fieldEnd(part, text, at) : text.startsWith(part, at) ? at + part.length : -1;
    if (end < 0) break;
    at = end;
    taken.push(part);
  }
  if (index === layout.length && at === text.length) return taken;
  const failed = layout[index];
  if (typeof failed === 'string') at += [...failed].findIndex((character, place) => text[at + place] !== character);
  else if (failed && !isChoice(failed) && furthest.at < Infinity) {
    const matches = (source: string): boolean => new RegExp(`^${source}`, 's').test(text.slice(at));
    furthest.guarded ??= whyGuarded(failed, () => lastNamed(taken), matches);
  }
  if (at > furthest.at) Object.assign(furthest, { at, remaining: layout.slice(index), path: taken });
  return undefined;
}

/** The literals and fields by which a line fits. */
export function pathThrough(layout: Layout, text: string): FlatLayout | undefined {
  const path = walk(layout, text, 0, [], { at: Infinity, remaining: [], path: [] });
  return path && joinLiterals(path);
}

/** Why a line does not fit, naming the field at which it stopped fitting. */
export function whyNot(layout: Layout, text: string): string {
  const failure: Failure = { at: -1, remaining: layout, path: [] };
  walk(layout, text, 0, [], failure);
  const { at, remaining, path, guarded } = failure;
  if (guarded !== undefined) return guarded;
  const [next] = named(remaining);
  const previous = lastNamed(path);
  const found = excerpt(text.slice(Math.max(at, 0)));
  if (next === undefined)
    return at >= text.length ? `the line ends in the ${previous}` : `unexpected ${found} after the ${previous}`;
  if (at >= text.length) return `the line ends before the ${next}`;
  if (path.length && String(path.at(-1)).endsWith('"') && !text.includes('"', at))
    return `the ${next} has no closing quote`;
  return `expected the ${next} at character ${at + 1}, found ${found}`;
}
