import { codeTokens } from '../kernel/tokens.js';
import { continuesStatement, isCommand, isIncomplete } from './incomplete.js';

/** A program that drives the prompt waits for an answer before it sends more, so the next line may never come. */
const LOOKAHEAD_MS = 200;

/** Where cells and commands come from. */
export interface Input {
  /** The next cell or command, or undefined at the end. */
  read(prompt: string): Promise<string | undefined>;
  /** Asks a question to which the answer is yes or no. Absent where nobody can be asked. */
  confirm?(question: string): Promise<boolean>;
  /** Lets another program use the terminal. Absent where there is none. */
  lend?(use: (terminal: number) => unknown): Promise<void>;
  close(): Promise<void>;
}

const isRemark = (line: string): boolean => /^\s*(\/\/|$)/.test(line);

/** Groups lines that come from a pipe into statements. */
export class Statements {
  readonly #ahead: Promise<IteratorResult<string>>[] = [];

  constructor(private readonly lines: AsyncIterator<string>) {}

  /** With `goOn`, the lines are being typed: it is called to ask for another, and there is no looking ahead. */
  async next(goOn?: () => void): Promise<string | undefined> {
    let entry = await this.#take();
    while (entry !== undefined && (isIncomplete(entry) || (!goOn && (await this.#isContinued(entry))))) {
      goOn?.();
      const line = await this.#take();
      if (line === undefined) break;
      entry += `\n${line}`;
    }
    return entry;
  }

  async #take(): Promise<string | undefined> {
    return (await (this.#ahead.shift() ?? this.lines.next())).value;
  }

  async #isContinued(entry: string): Promise<boolean> {
    if (isCommand(entry) || codeTokens(entry).length === 0) return false;
    for (let index = 0; ; index++) {
      const next = (this.#ahead[index] ??= this.lines.next());
      let timer: NodeJS.Timeout | undefined;
      const late = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, LOOKAHEAD_MS, undefined)));
      const line: string | undefined = (await Promise.race([next, late]))?.value;
      clearTimeout(timer);
      if (line === undefined || !isRemark(line)) return line !== undefined && continuesStatement(line);
    }
  }
}

/** A pasted block is one cell, except that a command in it stands alone. */
export function splitAtCommands(block: string): string[] {
  const parts: string[] = [];
  for (const line of block.split('\n')) {
    const last = parts.at(-1);
    // The `:` of a conditional is followed by a space, and belongs to the line before.
    const begins = /^:[a-z]/.test(line) || (last !== undefined && isCommand(last) && !/^\s*:(sql|md)\b/.test(last));
    if (last === undefined || (begins && !isIncomplete(last))) parts.push(line);
    else parts[parts.length - 1] += `\n${line}`;
  }
  return parts;
}
