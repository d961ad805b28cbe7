import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import { Statements, type Input } from './entries.js';

/** Lines from a pipe, or from a terminal that cannot be drawn on and does its own editing. */
export function plainInput(terminal?: number): Input {
  const input = terminal ? new ReadStream(terminal) : process.stdin;
  const reader = createInterface({ input, terminal: false, crlfDelay: Infinity });
  const lines = reader[Symbol.asyncIterator]();
  const statements = new Statements(lines);
  const close = async (): Promise<void> => reader.close();
  if (terminal === undefined) return { read: () => statements.next(), close };

  return {
    read(prompt) {
      process.stderr.write(prompt);
      return statements.next(() => process.stderr.write('... '.padStart(prompt.length)));
    },
    async confirm(question) {
      process.stderr.write(`${question} [y/N] `);
      return /^\s*y/i.test((await lines.next()).value ?? '');
    },
    close,
  };
}
