import { once } from 'node:events';
import type { Host } from '../frame/host.js';
import type { Output } from '../render/output.js';
import type { OutputForm } from '../render/print.js';
import { safeLines, safeText } from '../render/safe-text.js';
import { dim } from '../render/terminal/screen.js';
import { failureText, type Failure } from './failure.js';
import { Progress } from './progress.js';
import { canRedraw, screenOf } from './screen.js';
import { withoutSecrets } from './secrets.js';

/** What stays at the bottom of the terminal while output passes above it. */
export interface Footer {
  erase(): void;
  /** `progress` is one line, or empty. */
  draw(progress: string): void;
}

function progressLine(): Footer {
  let drawn = false;
  return {
    erase() {
      if (drawn) process.stderr.write('\r\x1b[K');
      drawn = false;
    },
    draw(progress) {
      this.erase();
      drawn = progress !== '' && canRedraw(process.stderr);
      if (drawn) process.stderr.write(progress);
    },
  };
}

/** Hears what the user is told, so as to keep it. */
export interface Listener {
  output?(output: Output, value: unknown): void | Promise<void>;
  /** What a cell wrote to its console. */
  printed?(text: string): void;
  notice?(message: string): void;
  error?(text: string): void;
}

/** Results go to standard output; notices, progress and errors to standard error. */
export class Printer implements Host {
  listener: Listener = {};
  /** The value that was displayed last. */
  lastValue: unknown;
  /** What is directly above the next result. A blank line parts a block from its neighbours. */
  above: 'nothing' | 'line' | 'block' = 'nothing';
  readonly #progress = new Progress(() => this.redraw());
  #footer = progressLine();
  #midLine = false;
  #readerGone = false;

  constructor(readonly form: OutputForm) {
    process.stdout.on('error', () => (this.#readerGone = true));
  }

  async show(output: Output, value: unknown): Promise<void> {
    const { printOutput } = await import('../render/print.js');
    try {
      for await (const text of printOutput(output, { form: this.form, ...screenOf(process.stdout) })) {
        if (!this.writeResult(text)) await once(process.stdout, 'drain').catch(() => {});
        if (this.#readerGone) break;
      }
    } finally {
      if (this.#midLine) this.write(process.stdout, '\n');
    }
    this.lastValue = value;
    await this.listener.output?.(output, value);
  }

  /** Like `write`, to standard output, with blank lines between what people read. */
  writeResult(text: string): boolean {
    const shape = text.trimEnd().includes('\n') ? 'block' : 'line';
    const parted = this.form === 'table' && this.above !== 'nothing' && [this.above, shape].includes('block');
    this.above = shape;
    return this.write(process.stdout, parted ? `\n${text}` : text);
  }

  notice(message: string): void {
    this.listener.notice?.(withoutSecrets(message));
    this.remark(`note: ${message}`);
  }

  /** One quiet line about what lognb did. */
  remark(message: string): void {
    this.write(process.stderr, `${dim(safeText(withoutSecrets(message)), screenOf(process.stderr))}\n`);
  }

  /** Lines that the user asked for, which are not a value and so are kept out of the forms for programs. */
  print(text: string): void {
    const lines = `${safeLines(withoutSecrets(text))}\n`;
    if (this.form === 'table') this.writeResult(lines);
    else this.write(process.stderr, lines);
  }

  fail(failure: Failure): void {
    this.endProgress();
    const text = failureText(failure);
    this.listener.error?.(text);
    this.write(process.stderr, `${screenOf(process.stderr).color ? text.replace(/.*/, '\x1b[31m$&\x1b[39m') : text}\n`);
  }

  progress(label: string, done: number, total: number): void {
    this.#progress.update(withoutSecrets(label), done, total);
  }

  endProgress(): void {
    this.#progress.end();
  }

  /** `text` must be safe already. Returns false where the stream asks for a pause. */
  write(stream: NodeJS.WriteStream, text: string): boolean {
    if (text === '' || (stream === process.stdout && this.#readerGone)) return true;
    this.#footer.erase();
    const ready = stream.write(text);
    this.#midLine = !text.endsWith('\n');
    this.redraw();
    return ready;
  }

  /** With nothing, goes back to showing only progress. */
  useFooter(footer = progressLine()): void {
    this.#footer.erase();
    this.#footer = footer;
    this.redraw();
  }

  redraw(): void {
    if (!this.#midLine) this.#footer.draw(this.#progress.text(screenOf(process.stderr)));
  }
}
