// Thrift's compact protocol, as far as Parquet's headers need it. A general writer, with its bigints, took a tenth of
// the time of a load.

const TRUE = 1;
const INT = 5;
const LONG = 6;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;

/** Writes one struct. Fields must come in rising order, each at most 15 after the last. */
export class Thrift {
  readonly #bytes: number[] = [];
  #lastField = 0;

  static encode(fill: (thrift: Thrift) => void): Uint8Array {
    const thrift = new Thrift();
    thrift.#struct(fill);
    return Uint8Array.from(thrift.#bytes);
  }

  /** Integers are never negative. */
  int(field: number, value: number): this {
    return this.#field(field, INT).#varint(2 * value);
  }

  long(field: number, value: number): this {
    return this.#field(field, LONG).#varint(2 * value);
  }

  true(field: number): this {
    return this.#field(field, TRUE);
  }

  binary(field: number, bytes: Uint8Array): this {
    return this.#field(field, BINARY).#binary(bytes);
  }

  struct(field: number, fill: (thrift: Thrift) => void): this {
    return this.#field(field, STRUCT).#struct(fill);
  }

  listOfOneInt(field: number, value: number): this {
    return this.#list(field, INT, 1).#varint(2 * value);
  }

  listOfOneBinary(field: number, bytes: Uint8Array): this {
    return this.#list(field, BINARY, 1).#binary(bytes);
  }

  /** Of structs that are already encoded. */
  list(field: number, structs: readonly Uint8Array[]): this {
    this.#list(field, STRUCT, structs.length);
    for (const struct of structs) this.#raw(struct);
    return this;
  }

  #field(field: number, type: number): this {
    this.#bytes.push(((field - this.#lastField) << 4) | type);
    this.#lastField = field;
    return this;
  }

  #list(field: number, type: number, length: number): this {
    this.#field(field, LIST).#bytes.push((Math.min(length, 15) << 4) | type);
    return length < 15 ? this : this.#varint(length);
  }

  #struct(fill: (thrift: Thrift) => void): this {
    const outer = this.#lastField;
    this.#lastField = 0;
    fill(this);
    this.#bytes.push(0);
    this.#lastField = outer;
    return this;
  }

  #binary(bytes: Uint8Array): this {
    return this.#varint(bytes.length).#raw(bytes);
  }

  #raw(bytes: Uint8Array): this {
    for (let index = 0; index < bytes.length; index++) this.#bytes.push(bytes[index]);
    return this;
  }

  #varint(value: number): this {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.#bytes.push((value & 0x7f) | 0x80);
    this.#bytes.push(value);
    return this;
  }
}
