import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A place in the machine's memory. */
export type Address = number;

/** What ../wasm/index.ts exports. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  setWeight(index: number, weight: number): void;
  allocate(bytes: number): Address;
  release(address: Address): void;

  newColumn(isText: boolean): Address;
  clearColumn(column: Address, rows: number): void;
  freeColumn(column: Address): void;
  setText(column: Address, row: number, text: Address, length: number): void;
  setInteger(column: Address, row: number, value: number, factor: number): void;
  setFloat(column: Address, row: number, value: number): void;
  dictionaryAddress(column: Address): Address;
  dictionaryBytes(column: Address): number;
  dictionaryCount(column: Address): number;

  encodeCodes(column: Address, rows: number): number;
  encodeFloats(column: Address, rows: number): number;
  encodeIntegers(column: Address, rows: number): number;
  readonly page: { readonly value: Address };
  readonly valueCount: { readonly value: number };
  readonly least: { readonly value: bigint };
  readonly greatest: { readonly value: bigint };

  newKeys(count: number, needed: number, joinsLists: boolean): Address;
  addKey(keys: Address, text: Address, length: number, claim: Address, marks: number): void;
  newLayer(outer: Address, keys: Address, pattern: Address): Address;
  freeLayer(layer: Address): void;
  newField(layer: Address, index: number, kind: number, columns: Address, columnCount: number): Address;
  setBoundary(field: Address, boundary: number, literal: Address, length: number, stopLength: number): void;
  setReading(field: Address, shape: Address, escape: number, detail: number): void;
  setTakes(field: Address, takes: number): void;
  forgetCodes(field: Address): void;
  freeField(field: Address): void;
  scan(first: Address, lines: Address, at: Address, end: Address, row: number, rowLimit: number, line: number): number;
  readonly scannedTo: { readonly value: Address };
}

/** What ../wasm/ask.ts imports. */
export type Ask = (
  field: number,
  row: number,
  text: Address,
  length: number,
  minuteAt: number,
  fractionDigits: number,
) => boolean;

/** What ../wasm/keys.ts imports. */
export type FieldFor = (key: number, kind: number) => Address;

// Node's own types leave this out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** The machine loads whole vectors, so it may look this far past the end of a text. */
const SLACK = 64;
const HASH_WEIGHTS = 32;

let compiled: object | undefined;
const idle: Machine[] = [];

/** An instance of the WebAssembly module, which holds the columns that are being filled. */
export class Machine {
  readonly call: Exports;
  ask: Ask = () => false;
  fieldFor: FieldFor = () => 0;
  #memory = Buffer.alloc(0);
  #scratch: Address = 0;
  #scratchBytes = 0;

  /** Lends a machine to one job. It is used again only if the job ended well, having freed what it took. */
  static async lend<T>(job: (machine: Machine) => Promise<T>): Promise<T> {
    const machine = idle.pop() ?? new Machine();
    const result = await job(machine);
    idle.push(machine);
    return result;
  }

  private constructor() {
    compiled ??= new WebAssembly.Module(
      readFileSync(createRequire(import.meta.url).resolve('#built/ingest/scanner.wasm')),
    );
    const ask: Ask = (...question) => this.ask(...question);
    const fieldFor: FieldFor = (key, kind) => this.fieldFor(key, kind);
    this.call = new WebAssembly.Instance(compiled, { ask: { ask }, keys: { fieldFor } }).exports;
    for (let index = 0; index < HASH_WEIGHTS; index++) this.call.setWeight(index, Math.random() * 2 ** 16);
  }

  /** Good until the next call into the machine, which may move its memory. */
  get memory(): Buffer {
    if (this.#memory.length === 0) this.#memory = Buffer.from(this.call.memory.buffer);
    return this.#memory;
  }

  bytes(address: Address, length: number): Buffer {
    return this.memory.subarray(address, address + length);
  }

  allocate(bytes: number): Address {
    return this.call.allocate(bytes + SLACK);
  }

  /** Tells whether the text is ASCII. */
  setText(column: Address, row: number, text: string): boolean {
    const { length } = text;
    if (3 * length >= this.#scratchBytes) {
      if (this.#scratch) this.call.release(this.#scratch);
      this.#scratch = this.allocate((this.#scratchBytes = 4 * length + 1024));
    }
    const { memory } = this;
    const start = this.#scratch;
    // Short ASCII is copied sooner than Node's encoder can be called.
    let copied = 0;
    if (length <= 24) for (let code; (code = text.charCodeAt(copied)) < 0x80;) memory[start + copied++] = code;
    const bytes = copied === length ? length : memory.write(text, start);
    this.call.setText(column, row, start, bytes);
    return bytes === length;
  }
}
