import {
  fieldsOf,
  layoutSource,
  type FlatLayout,
  targetColumns,
  type Field,
  type Layout,
  type LayoutSyntax,
  type Target,
} from '../../../ingest/formats/index.js';
import { stringLiteral } from '../quoting.js';
import type { Fields } from './fields.js';
import { javaPattern } from './java-pattern.js';
import { cellsOf, isRecord, record } from './regex.js';
import { when, type Steps } from './steps.js';

/** Fields that go to the same target and are never in one line together, so that one conversion serves them all. */
interface Slot {
  readonly target: Target;
  /** How many earlier fields of a line can fill the same column. */
  readonly turn: number;
}

interface Capture {
  readonly group: number;
  /** The group of the alternative that the field is in. Absent where every line that fits has the field. */
  readonly alternative?: number;
}

/** A layout as a pattern for Java, with the groups that each slot is captured by. */
function patternOf(layout: Layout, slots: Map<string, Slot>): { source: string; captures: Map<Slot, Capture[]> } {
  const captures = new Map<Slot, Capture[]>();
  let groups = 0;

  function field(part: Field, turns: Map<string, number>, alternative?: number): string {
    const columns = targetColumns(part).map(({ name }) => name);
    const turn = Math.max(0, ...columns.map((name) => turns.get(name) ?? 0));
    for (const name of columns) turns.set(name, turn + 1);
    const capture = { group: ++groups, alternative };
    if (columns.length > 0) {
      const slot = { target: { ...part, ends: undefined, shape: undefined }, turn };
      const key = JSON.stringify(slot);
      if (!slots.has(key)) slots.set(key, slot);
      captures.set(slots.get(key)!, [...(captures.get(slots.get(key)!) ?? []), capture]);
    }
    return layoutSource([part]);
  }

  function sequence(parts: Layout, turns: Map<string, number>, alternative?: number): string {
    const sources = parts.map((part) => {
      if (typeof part === 'string') return layoutSource([part]);
      if (!('either' in part)) return field(part, turns, alternative);
      const before = new Map(turns);
      const choices = part.either.map((choice) => {
        const own = new Map(before);
        const source = `(${sequence(choice, own, ++groups)})`;
        for (const [name, turn] of own) turns.set(name, Math.max(turn, turns.get(name) ?? 0));
        return source;
      });
      return `(?:${choices.join('|')})`;
    });
    return sources.join('');
  }

  return { source: javaPattern(sequence(layout, new Map()), 's', true).source, captures };
}

/** A record has each slot's text and then, as Java writes nothing for a group that took no part, a sign of its presence. */
export function layoutFields(line: string, { layout, usual }: LayoutSyntax, steps: Steps): Fields {
  if (usual && steps.quick) return usualFields(line, usual, layout, steps);
  const found = new Map<string, Slot>();
  const [first, full] = [usual, layout].map((each) => each && patternOf(each, found));
  const slots = [...found.values()];
  const texts = ({ captures }: NonNullable<typeof full>): number[][] =>
    slots.map((slot) => (captures.get(slot) ?? []).map(({ group }) => group));
  const signs = slots.map((slot) => (full!.captures.get(slot) ?? []).map(({ alternative = 0 }) => alternative));

  const tried = first ? steps.let(record(line, first.source, texts(first))) : line;
  const isUsual = steps.let(isRecord(tried));
  const read = steps.let(when(isUsual, tried, record(tried, full!.source, [...texts(full!), ...signs])));
  const cells = steps.let(cellsOf(read));
  const fields = slots.map((slot, index) => {
    const isPresent = when(
      isUsual,
      String(first?.captures.has(slot) ?? false),
      `${cells}[${slots.length + index + 1}] <> ''`,
    );
    return { ...slot, raw: steps.let(when(isPresent, `${cells}[${index + 1}]`)) };
  });
  return { fits: `${cells} IS NOT NULL`, fields: fields.sort((a, b) => a.turn - b.turn) };
}

const sourceOf = (layout: Layout): string => javaPattern(layoutSource(layout), 's', true).source;

/** An array with the text of each field from index 1 on, or null where the line does not fit. */
export function flatCells(line: string, layout: FlatLayout, steps: Steps): string {
  const groups = fieldsOf(layout).map((_, index) => [index + 1]);
  return steps.let(cellsOf(steps.let(record(line, sourceOf(layout), groups))));
}

function usualFields(line: string, usual: FlatLayout, layout: Layout, steps: Steps): Fields {
  const cells = flatCells(line, usual, steps);
  const fitsOtherwise = `regexp_like(${line}, ${stringLiteral(`\\A${sourceOf(layout)}\\z`)})`;
  steps.doubts.add(`${cells} IS NULL AND ${fitsOtherwise}`);
  const fields = fieldsOf(usual).map((target, index) => ({ target, raw: steps.let(`${cells}[${index + 1}]`) }));
  return { fits: `${cells} IS NOT NULL`, fields };
}
