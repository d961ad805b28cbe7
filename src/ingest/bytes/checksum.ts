import { createCipheriv } from 'node:crypto';

/** The most that a number holds exactly, in whole bytes. */
const VALUE_BYTES = 6;

/**
 * Tells bytes from others that an accident or an edit made of them, however they are cut into parts. It is GMAC under a
 * fixed key: like a CRC it is a polynomial, and processors compute it several times faster than Node's `crc32`.
 */
export class Checksum {
  readonly #gmac = createCipheriv('aes-128-gcm', Buffer.alloc(16), Buffer.alloc(12));

  add(bytes: Uint8Array): void {
    this.#gmac.setAAD(bytes);
  }

  finish(): number {
    this.#gmac.final();
    return this.#gmac.getAuthTag().readUIntLE(0, VALUE_BYTES);
  }
}
