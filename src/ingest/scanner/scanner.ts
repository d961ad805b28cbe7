import type { LenientDecoder } from '../bytes/encoding.js';
import { CHUNK_BYTES } from '../bytes/file.js';
import { inferType, widerType, type Cell, type LogColumn } from '../formats/parsing.js';
import type { Address, Ask, Machine } from '../segments/machine.js';
import type { SegmentWriter } from '../segments/writer.js';
import { takesOf, type Step } from './program.js';

/** What the parser has seen so far. The scanner leaves it every line that would add to this. */
export interface Seen {
  readonly columns: readonly LogColumn[];
  readonly offsets: ReadonlySet<number>;
  /** By the columns that have had an odd value. */
  readonly notices?: ReadonlyMap<string, string>;
}

interface Field extends Step {
  readonly address: Address;
  /** The places of its columns among the parser's. */
  readonly slots: readonly number[];
  readonly shape?: RegExp;
}

/** Written over the start of an hour, it shows whether the converter reads those places as the scanner will. */
const LATE_IN_THE_HOUR = { clock: '59:58', fraction: '9876543219876543', milliseconds: (59 * 60 + 58) * 1000 };

/** Reads the lines that follow a format's usual layout straight from their bytes. It is only ever a faster way. */
export class Scanner {
  readonly #fields: Field[] = [];
  readonly #allocated: Address[] = [];
  readonly #input: Address;

  constructor(
    private readonly machine: Machine,
    program: readonly Step[],
    private readonly writer: SegmentWriter,
    private readonly decoder: LenientDecoder,
    private readonly seen: Seen,
  ) {
    const { call } = machine;
    this.#input = this.#keep(new Uint8Array(CHUNK_BYTES));
    for (const [index, step] of program.entries()) {
      const slots = step.converter.columns.map(({ name }) => seen.columns.findIndex((column) => column.name === name));
      const columns = new Uint32Array(slots.map((slot) => writer.column(slot).address));
      const previous = this.#fields.at(-1)?.address ?? 0;
      const address = call.newField(
        index,
        step.kind,
        this.#keep(new Uint8Array(columns.buffer)),
        slots.length,
        previous,
      );
      call.setBoundary(address, step.boundary, this.#keep(step.literal), step.literal.length, step.stopLength);
      call.setReading(address, step.automaton ? this.#keep(step.automaton) : 0, step.escape, step.detail);
      if (slots.length > 0) call.setTakes(address, takesOf(seen.columns[slots[0]]));
      const shape = step.field.shape === undefined ? undefined : new RegExp(`^(?:${step.field.shape})$`, 's');
      this.#fields.push({ ...step, address, slots, shape });
    }
    machine.ask = this.#ask;
  }

  /** Takes the block that `scan` reads from, unless it is too long. */
  load(block: Buffer): boolean {
    if (block.length <= CHUNK_BYTES) block.copy(this.machine.memory, this.#input);
    return block.length <= CHUNK_BYTES;
  }

  /** Adds rows until the group is full or a line needs the parser, and gives the place where it stopped. */
  scan(start: number, end: number, firstLine: number): number {
    const { writer, machine } = this;
    const [at, stop] = [this.#input + start, this.#input + end];
    const [first] = this.#fields;
    const limit = writer.rows + writer.room;
    writer.rows = machine.call.scan(first.address, writer.lineColumn.address, at, stop, writer.rows, limit, firstLine);
    return machine.call.scannedTo.value - this.#input;
  }

  /** The writer has begun a new row group. */
  forgetCodes(): void {
    for (const { address } of this.#fields) this.machine.call.forgetCodes(address);
  }

  close(): void {
    for (const { address } of this.#fields) this.machine.call.freeField(address);
    for (const address of this.#allocated) this.machine.call.release(address);
  }

  #keep(bytes: Uint8Array): Address {
    const address = this.machine.allocate(bytes.length);
    this.machine.memory.set(bytes, address);
    this.#allocated.push(address);
    return address;
  }

  readonly #ask: Ask = (index, row, text, length, minuteAt, fractionDigits) => {
    const field = this.#fields[index];
    const bytes = this.machine.bytes(text, length);
    const raw = this.decoder.decode(bytes);
    if (minuteAt ? !this.#isEvenHour(field, bytes, minuteAt, fractionDigits) : field.shape?.test(raw) === false) {
      return false;
    }
    if (!this.seen.notices?.has(field.field.column) && field.converter.isOdd?.(raw)) return false;
    const cells = field.converter.convert(raw);
    if (!this.#isFamiliar(field, cells)) return false;
    for (const [place, slot] of field.slots.entries()) {
      const cell = cells[place];
      if (cell !== null) this.writer.set(this.writer.column(slot), row, cell);
    }
    return true;
  };

  #isFamiliar({ address, slots, converter: { times }, field }: Field, [value]: readonly Cell[]): boolean {
    if (times) {
      const isKnownOffset =
        times.offset === undefined || field.column !== 'time' || this.seen.offsets.has(times.offset);
      return !Number.isNaN(value) && isKnownOffset;
    }
    const column = this.seen.columns[slots[0]];
    if (!column?.inferred) return true;
    this.machine.call.setTakes(address, takesOf(column));
    if (value === null) return true;
    return widerType(column.type, field.as === 'inferred' ? inferType(String(value)) : 'string') === column.type;
  }

  /** False where those digits are something else, or the clocks change within the hour. */
  #isEvenHour({ converter }: Field, hour: Buffer, minuteAt: number, fractionDigits: number): boolean {
    const fraction = LATE_IN_THE_HOUR.fraction.slice(0, fractionDigits);
    const late = Buffer.from(hour);
    late.write(LATE_IN_THE_HOUR.clock, minuteAt);
    if (fraction) late.write(fraction, minuteAt + 6);
    const [end, start] = [late, hour].map((bytes) => converter.convert(this.decoder.decode(bytes))[0] as number);
    return end - start === LATE_IN_THE_HOUR.milliseconds + Number(fraction.padEnd(3, '0').slice(0, 3));
  }
}
