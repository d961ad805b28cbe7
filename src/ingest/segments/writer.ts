import { jointFacts, rangeOf, type Facts } from '../../plan/facts.js';
import type { Cell, LogColumn } from '../formats/index.js';
import type { Address, Machine } from './machine.js';
import { ParquetFile } from './parquet-file.js';
import type { Chunk, Field, Group, Pages } from './parquet-headers.js';
import { STORED_LINE, storedName, storedType, type Segment } from './segment.js';

/** Codes have 16 bits and 0 is null. The scanner may have looked up a batch of 64 lines beyond the last row. */
const GROUP_ROWS = 0xffff - 64;
/** Wide tables get shorter row groups, which bounds their memory. */
const GROUP_CELLS = 1 << 22;
const MICROSECONDS_PER_MILLISECOND = 1000;

export interface StoredColumn extends Field {
  readonly address: Address;
  /** Whether it was given a text that is not ASCII. The scanner leaves those to JavaScript. */
  hasWideText?: boolean;
}

/** Collects rows in the machine's columns, and writes them out a row group at a time. */
export class SegmentWriter {
  /** Those in the group that is being filled. */
  rows = 0;
  /** Rows that were begun and given up. They may have left an entry in each dictionary. */
  abandoned = 0;
  /** The earliest and the latest `time` written. */
  span: [number, number] | undefined;
  readonly lineColumn: StoredColumn;
  readonly #machine: Machine;
  readonly #file: ParquetFile;
  readonly #columns: readonly LogColumn[];
  /** `line` first, then one for each of `columns` so far. */
  readonly #stored: StoredColumn[] = [];
  readonly #groups: Group[] = [];
  readonly #facts: Record<string, Facts> = {};

  /** `columns` may grow at its end while rows are added. */
  constructor(machine: Machine, path: string, columns: readonly LogColumn[]) {
    this.#machine = machine;
    this.#file = new ParquetFile(path);
    this.#columns = columns;
    this.lineColumn = this.#add({ name: STORED_LINE, type: 'integer' });
  }

  /** How many more rows the group can take. */
  get room(): number {
    return Math.min(GROUP_ROWS, Math.floor(GROUP_CELLS / this.#stored.length)) - this.rows - this.abandoned;
  }

  column(index: number): StoredColumn {
    while (this.#stored.length <= index + 1) {
      const column = this.#columns[this.#stored.length - 1];
      this.#add({ name: storedName(column), type: storedType(column) });
    }
    return this.#stored[index + 1];
  }

  set(column: StoredColumn, row: number, value: string | number): void {
    const { type, address, name } = column;
    if (type === 'string') {
      if (!this.#machine.setText(address, row, String(value))) column.hasWideText = true;
    } else if (typeof value !== 'number') throw new Error(`the parser gave text for ${name}`);
    else if (type === 'float') this.#machine.call.setFloat(address, row, value);
    else this.#machine.call.setInteger(address, row, value, type === 'time' ? MICROSECONDS_PER_MILLISECOND : 1);
  }

  /** There must be `room`. */
  add(values: readonly Cell[], line: number): void {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value !== null) this.set(this.column(index), this.rows, value);
    }
    this.set(this.lineColumn, this.rows++, line);
  }

  flush(): void {
    const { rows } = this;
    if (rows > 0) this.#groups.push({ rows, chunks: this.#stored.map((column) => this.#chunk(column, rows)) });
    for (const { address } of this.#stored) this.#machine.call.clearColumn(address, rows);
    this.rows = this.abandoned = 0;
  }

  /** Undefined if there were no rows. */
  finish(): Segment | undefined {
    this.column(this.#columns.length - 1);
    this.flush();
    if (this.#groups.length === 0) return undefined;
    // A column that came late is null in the groups before it, and it is empty now.
    for (const { rows, chunks } of this.#groups) {
      chunks.push(...this.#stored.slice(chunks.length).map((column) => this.#chunk(column, rows)));
    }
    return { path: this.#file.path, checksum: this.#file.finish(this.#stored, this.#groups), facts: this.#facts };
  }

  close(): void {
    this.#file.close();
    for (const { address } of this.#stored.splice(0)) this.#machine.call.freeColumn(address);
  }

  #add(field: Field): StoredColumn {
    const column = { ...field, address: this.#machine.call.newColumn(field.type === 'string') };
    this.#stored.push(column);
    return column;
  }

  #chunk(column: StoredColumn, rows: number): Chunk {
    const pages = this.#encode(column, rows);
    if (column.name === 'time_time' && pages.bounds) {
      const [first, last] = pages.bounds.map((bound) => Number(bound / BigInt(MICROSECONDS_PER_MILLISECOND)));
      this.span = [Math.min(first, this.span?.[0] ?? first), Math.max(last, this.span?.[1] ?? last)];
    }
    this.#learn(column, pages);
    return this.#file.chunk(column, pages);
  }

  #learn(
    { name, type, hasWideText }: StoredColumn,
    { rows, nulls, bounds: [least, greatest] = [0n, 0n] }: Pages,
  ): void {
    const range = type === 'integer' ? rangeOf(Number(least), Number(greatest)) : undefined;
    const facts = { rows, mayBeNull: nulls > 0, isAscii: !hasWideText, range };
    this.#facts[name] = name in this.#facts ? jointFacts(this.#facts[name], facts) : facts;
  }

  #encode({ type, address }: StoredColumn, rows: number): Pages {
    const machine = this.#machine;
    const { call } = machine;
    const encode = type === 'string' ? call.encodeCodes : type === 'float' ? call.encodeFloats : call.encodeIntegers;
    const data = machine.bytes(call.page.value, encode(address, rows));
    const page = { rows, data, nulls: rows - call.valueCount.value };
    if (type === 'float' || page.nulls === rows) return { ...page, encoding: 'PLAIN' };
    if (type !== 'string') {
      return { ...page, encoding: 'DELTA_BINARY_PACKED', bounds: [call.least.value, call.greatest.value] };
    }
    const entries = machine.bytes(call.dictionaryAddress(address), call.dictionaryBytes(address));
    return { ...page, encoding: 'RLE_DICTIONARY', dictionary: { count: call.dictionaryCount(address), data: entries } };
  }
}
