import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { safeLines } from '../render/safe-text.js';
import type { Printer } from './printer.js';

/**
 * The `console` of cells. What it prints keeps its place among displays, passes above the line being typed, and cannot
 * carry a log's control characters to the terminal.
 */
export function cellConsole(printer: Printer, inOrder: (action: () => void) => void): Console {
  const through = (stream: NodeJS.WriteStream): Writable =>
    new Writable({
      decodeStrings: false,
      write(text: string, _, done) {
        inOrder(() => {
          if (stream === process.stdout) printer.writeResult(safeLines(text));
          else printer.write(stream, safeLines(text));
          printer.listener.printed?.(text);
        });
        done();
      },
    });
  return new Console({ stdout: through(process.stdout), stderr: through(process.stderr), colorMode: false });
}
