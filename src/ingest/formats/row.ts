import { excerpt } from './excerpt.js';
import { MAX_COLUMNS } from './limits.js';
import type { Cell, Derived, LogColumn, Target, TimeSettings } from './spec.js';
import { converterFor } from './values/convert.js';
import { inferType, widerType } from './values/numbers.js';

/** Puts a field's raw text into the current row. */
export type Writer = (text: string) => void;

/** The row being read, and the columns so far. A column joins when a line first has its field. */
export class Row {
  readonly columns: LogColumn[] = [];
  readonly values: Cell[] = [];
  offset: number | undefined;
  /** Set once the line is known to be a reject. */
  problem: string | undefined;
  private readonly slots = new Map<string, number>();

  constructor(
    columns: readonly LogColumn[],
    private readonly times: TimeSettings,
  ) {
    for (const column of columns) this.slot(column);
  }

  clear(): void {
    const { values } = this;
    for (let slot = 0; slot < values.length; slot++) values[slot] = null;
    this.offset = this.problem = undefined;
  }

  /** A column's place in `values`, or -1 if there is no room for it. */
  slot(column: LogColumn): number {
    let slot = this.slots.get(column.name);
    if (slot !== undefined) return slot;
    if (this.columns.length >= MAX_COLUMNS) {
      this.problem ??= `the field ${excerpt(column.name)} is past the limit of ${MAX_COLUMNS} columns`;
      return -1;
    }
    this.slots.set(column.name, (slot = this.columns.push(column) - 1));
    this.values.push(null);
    return slot;
  }

  get(name: string): Cell {
    return this.values[this.slots.get(name) ?? -1] ?? null;
  }

  /** Notes that an inferred column holds a value of some type. */
  widen(slot: number, type: LogColumn['type']): void {
    const column = this.columns[slot];
    if (column.type === type || column.type === 'string') return;
    const wider = widerType(column.type, type);
    if (wider !== column.type) this.columns[slot] = { ...column, type: wider };
  }

  writer(target: Target, times = this.times): Writer {
    const { values } = this;
    const converter = converterFor(target, times);
    let slots: number[] | undefined;
    return (text) => {
      if (!slots) {
        // Spaces at the end of a line are no reason for a column.
        if (text === '' && target.column === 'extra') return;
        const found = converter.columns.map((column) => this.slot(column));
        if (found.includes(-1)) return;
        slots = found;
      }
      const cells = converter.convert(text);
      // A null never replaces what another field gave the same column.
      for (let index = 0; index < slots.length; index++) if (cells[index] !== null) values[slots[index]] = cells[index];
      if (converter.times) {
        if (Number.isNaN(cells[0])) this.problem ??= `the ${target.column} ${excerpt(text)} ${converter.times.problem}`;
        else if (target.column === 'time') this.offset = converter.times.offset;
      } else if (target.as === 'inferred' && cells[0] !== null && this.columns[slots[0]].type !== 'string') {
        this.widen(slots[0], inferType(cells[0] as string));
      }
    };
  }

  derive(derived: Derived): void {
    if (derived.kind === 'sum') {
      const terms = derived.of.map((name) => this.get(name) as number | null);
      const slot = this.slot({ name: derived.column, type: 'float', unit: 'milliseconds' });
      this.values[slot] = terms.includes(null) ? null : terms.reduce((total, term) => total! + term!);
      return;
    }
    const [url, query] = [this.get('url'), this.get('query')] as (string | null)[];
    if (query === null || url?.includes('?')) return;
    const bare = query.replace(/^\?/, '');
    this.values[this.slots.get('query')!] = bare;
    if (url !== null) this.values[this.slots.get('url')!] = `${url}?${bare}`;
  }
}
