import { excerpt } from './excerpt.js';
import { MAX_COLUMNS } from './limits.js';
import type { Cell, LogColumn, Target, TimeSettings } from './spec.js';
import { initialState, type ParserState } from './state.js';
import { converterFor, targetColumns } from './values/convert.js';
import { inferType, widerType } from './values/numbers.js';

/** Puts a field's raw text into the current row. */
export type Writer = (text: string) => void;

export const TOO_MANY_COLUMNS = `its fields would take the log past the limit of ${MAX_COLUMNS} columns`;

/** Two dashes are a date and a time of day that were logged apart. */
export const NO_TIME = /^(?:-|- -)?$/;

/** The row being read, and the columns so far. A column joins when a line first has its field. */
export class Row {
  readonly columns: LogColumn[] = [];
  readonly values: Cell[] = [];
  offset: number | undefined;
  /** The text of a field of its own that gives the zone of the line's time. Set it before the time is written. */
  zone: string | undefined;
  /** Set once the line is known to be a reject. */
  problem: string | undefined;
  /** If set, times are collected here instead of being read, as detection needs before it can tell how to. */
  unreadTimes: string[] | undefined;
  readonly notices = new Map<string, string>();
  private readonly slots = new Map<string, number>();

  constructor(
    columns: readonly LogColumn[],
    readonly times: TimeSettings,
    readonly state: ParserState = initialState(),
  ) {
    for (const column of columns) this.slot(column);
  }

  clear(): void {
    const { values } = this;
    for (let slot = 0; slot < values.length; slot++) values[slot] = null;
    this.offset = this.zone = this.problem = undefined;
  }

  has(name: string): boolean {
    return this.slots.has(name);
  }

  /** A column's place in `values`. */
  slot(column: LogColumn): number {
    let slot = this.slots.get(column.name);
    if (slot === undefined) {
      this.slots.set(column.name, (slot = this.columns.push(column) - 1));
      this.values.push(null);
    }
    return slot;
  }

  get(name: string): Cell {
    return this.values[this.slots.get(name) ?? -1] ?? null;
  }

  /** Write a line's time first, and nothing more if that sets `problem`: a reject must not add or widen a column. */
  writer(target: Target, times = this.times): Writer {
    if (target.as === 'time') return this.timeWriter(target, times);
    const { values } = this;
    const { columns, convert, isOdd } = converterFor(target, times);
    let slots: number[] | undefined;
    let widens = false;
    return (text) => {
      if (!slots) {
        slots = columns.map((column) => this.slot(column));
        widens = slots.length === 1 && this.columns[slots[0]].inferred === true;
      }
      const cells = convert(text);
      if (cells[0] === null && isOdd?.(text) && !this.notices.has(target.column)) {
        const fault = /^\d{16,}$/.test(text) ? 'too large' : 'no plain number';
        this.notices.set(target.column, `its '${target.column}' is null where it is ${fault}, as in ${excerpt(text)}`);
      }
      // A null never replaces what another field gave the same column.
      for (let index = 0; index < slots.length; index++) if (cells[index] !== null) values[slots[index]] = cells[index];
      if (widens && cells[0] !== null) {
        widens = this.widen(slots[0], target.as === 'inferred' ? inferType(cells[0] as string) : 'string');
      }
    };
  }

  private timeWriter(target: Target, settings: TimeSettings): Writer {
    const { convert, times } = converterFor(target, settings);
    times!.progress = this.state.years[target.column] ??= {};
    let slot: number | undefined;
    return (text) => {
      if (target.mayBeAbsent && NO_TIME.test(text)) return;
      times!.zoneApart = this.zone;
      const time = this.unreadTimes ? (this.unreadTimes.push(text), 0) : convert(text)[0];
      if (Number.isNaN(time)) this.problem ??= `the ${target.column} ${excerpt(text)} ${times!.problem}`;
      else this.values[(slot ??= this.slot(targetColumns(target)[0]))] = time;
      if (target.column === 'time') this.offset = times!.offset;
    };
  }

  /** Notes that an inferred column holds a value of some type. Tells whether it could become wider still. */
  private widen(slot: number, type: LogColumn['type']): boolean {
    const column = this.columns[slot];
    const wider = column.type === type ? type : widerType(column.type, type);
    if (wider !== column.type) this.columns[slot] = { ...column, type: wider };
    return wider !== 'string';
  }
}
