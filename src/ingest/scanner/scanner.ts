import type { LenientDecoder } from '../bytes/encoding.js';
import { CHUNK_BYTES } from '../bytes/file.js';
import { inferType, widerType, type Cell, type ScanPlan } from '../formats/parsing.js';
import type { Address, Ask, Machine } from '../segments/machine.js';
import type { SegmentWriter } from '../segments/writer.js';
import { keyProgramFor, valueKinds, type KeyProgram } from './keys.js';
import { patternProgramFor, type PatternProgram } from './pattern.js';
import { INNER_DISTANCE, stepFor, stepsFor, takesOf, type Setting, type Step } from './program.js';

/** What the parser has seen so far. The scanner leaves it every line that would add to this. */
export interface Seen extends Setting {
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

/** Each field takes over a megabyte of the machine's addresses. */
const MOST_KEYED_FIELDS = 1000;

/** The steps of each wrapper, and then what reads the line. */
export type Program = readonly (readonly Step[] | KeyProgram | PatternProgram)[];

function lineProgram(line: ScanPlan['line'], setting: Setting): Program[number] | undefined {
  if ('groups' in line) return patternProgramFor(line, setting);
  return 'joinsLists' in line ? keyProgramFor(line, setting) : stepsFor(line, setting);
}

export function programFor({ wrappers, line }: ScanPlan, setting: Setting): Program | undefined {
  const layers = [...wrappers.map((layout) => stepsFor(layout, setting)), lineProgram(line, setting)];
  return layers.every((layer) => layer !== undefined) ? layers : undefined;
}

/** Reads the lines that are of a format's usual sort straight from their bytes. It is only ever a faster way. */
export class Scanner {
  readonly #fields: Field[] = [];
  readonly #layers: Address[] = [];
  readonly #allocated: Address[] = [];
  readonly #input: Address;

  constructor(
    private readonly machine: Machine,
    program: Program,
    private readonly writer: SegmentWriter,
    private readonly decoder: LenientDecoder,
    private readonly seen: Seen,
  ) {
    this.#allocated.push((this.#input = machine.allocate(2 * INNER_DISTANCE)));
    for (const layer of program) {
      if ('paths' in layer) this.#addKeys(layer);
      else {
        this.#addLayer(0, 'code' in layer ? this.#keep(layer.code) : 0);
        for (const step of 'code' in layer ? layer.steps : layer) this.#addField(step);
      }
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
    const [first] = this.#layers;
    const limit = writer.rows + writer.room;
    writer.rows = machine.call.scan(first, writer.lineColumn.address, at, stop, writer.rows, limit, firstLine);
    return machine.call.scannedTo.value - this.#input;
  }

  /** The writer has begun a new row group. */
  forgetCodes(): void {
    for (const { address } of this.#fields) this.machine.call.forgetCodes(address);
  }

  close(): void {
    for (const { address } of this.#fields) this.machine.call.freeField(address);
    for (const layer of this.#layers) this.machine.call.freeLayer(layer);
    for (const address of this.#allocated) this.machine.call.release(address);
  }

  #addLayer(keys: Address, pattern: Address): void {
    this.#layers.push(this.machine.call.newLayer(this.#layers.at(-1) ?? 0, keys, pattern));
  }

  #addKeys({ paths, needed, joinsLists }: KeyProgram): void {
    const { call } = this.machine;
    const keys = call.newKeys(paths.length, needed, joinsLists);
    const claims = this.#keep(new Uint8Array(4 * (paths.length + 1)));
    for (const { bytes, claim, marks } of paths) {
      call.addKey(keys, this.#keep(bytes), bytes.length, claim && claims + 4 * claim, marks);
    }
    this.#addLayer(keys, 0);
    // Few keys have values of every kind.
    this.machine.fieldFor = (index, kind) => {
      const field = paths[index].key!.fields[valueKinds[kind]];
      const step = field && this.#fields.length < MOST_KEYED_FIELDS && stepFor(field, '', this.seen);
      return step ? this.#addField(step) : 0;
    };
  }

  /** To the latest layer. */
  #addField(step: Step): Address {
    const { call } = this.machine;
    const { columns } = this.seen;
    const slots = step.converter.columns.map(({ name }) => columns.findIndex((column) => column.name === name));
    const stored = this.#keep(
      new Uint8Array(new Uint32Array(slots.map((slot) => this.writer.column(slot).address)).buffer),
    );
    const address = call.newField(this.#layers.at(-1)!, this.#fields.length, step.kind, stored, slots.length);
    call.setBoundary(address, step.boundary, this.#keep(step.literal), step.literal.length, step.stopLength);
    call.setReading(address, step.automaton ? this.#keep(step.automaton) : 0, step.escape, step.detail);
    if (slots.length > 0) call.setTakes(address, takesOf(columns[slots[0]]));
    const shape = step.field.shape === undefined ? undefined : new RegExp(`^(?:${step.field.shape})$`, 's');
    this.#fields.push({ ...step, address, slots, shape });
    return address;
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
