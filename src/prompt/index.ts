import { openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { CellSyntaxError } from '../kernel/cell.js';
import { exitStatusOf } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { canRedraw } from '../kernel/screen.js';
import { InterruptedError, LognbError, UsageError } from '../plan/errors.js';
import { complete } from './completion/index.js';
import { Editor } from './editor/index.js';
import { greeting } from './greeting.js';
import { History } from './history.js';
import { Journal } from './journal.js';
import { plainInput } from './plain-input.js';
import { Repl } from './repl.js';
import { Transcript } from './transcript.js';

/** A load that is this quick is waited for, so that its summary comes before the greeting. */
const QUICK_LOAD_MS = 700;

/** The descriptor of the user's terminal, or undefined where cells come through a pipe. */
function findTerminal(logsOnStandardInput: boolean): number | undefined {
  if (!logsOnStandardInput) return process.stdin.isTTY ? 0 : undefined;
  try {
    return openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+');
  } catch {
    throw new UsageError('the log is on standard input and there is no terminal for the prompt; give a cell with -e');
  }
}

const drawable = (): NodeJS.WriteStream | undefined => [process.stdout, process.stderr].find(canRedraw);

async function fromPipe(kernel: Kernel, transcript: Transcript): Promise<number> {
  const unread = await kernel.start(transcript.logs);
  if (unread) return exitStatusOf(unread);
  const repl = new Repl(kernel, plainInput(), transcript, {});
  const interrupted = new Promise<undefined>((resolve) => {
    kernel.watchdog.onSignal = () => resolve(void kernel.interrupt());
  });
  let status = 0;
  while (!repl.quitting && !kernel.interrupted) {
    const entry = await Promise.race([repl.input.read(''), interrupted]);
    if (entry === undefined) break;
    const failure = await repl.execute(entry);
    if (failure) status = 1;
    // A log is untrusted text, and must not go on being run line by line.
    if (failure?.error instanceof CellSyntaxError && repl.nextNumber === 2 && /\d\d:\d\d:\d\d/.test(entry)) {
      throw new LognbError('standard input looks like a log, not like cells; to read a log from it, run lognb -');
    }
  }
  return status;
}

function terminalRepl(kernel: Kernel, transcript: Transcript, terminal: number): Repl {
  const notice = (message: string): void => kernel.printer.notice(message);
  const journal = new Journal(notice);
  const history = new History(notice);
  const stream = drawable();
  const input = stream
    ? new Editor(kernel, { terminal, stream, history, complete: (text) => complete(kernel, text) })
    : plainInput(terminal);
  return new Repl(kernel, input, transcript, { history, journal });
}

/** Opens the logs and takes cells until the user leaves. `flags` tell how logs are read. Resolves to the exit status. */
export async function runPrompt(kernel: Kernel, logs: readonly string[], flags: readonly string[]): Promise<number> {
  const transcript = new Transcript(logs, flags);
  const { printer } = kernel;
  const onStandardInput = logs.some((path) => path === '-' || path === '/dev/stdin');
  const terminal = findTerminal(onStandardInput);
  if (terminal === undefined) return fromPipe(kernel, transcript);

  const unreadable = Promise.all([kernel.open(logs), kernel.prepare()]).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof InterruptedError) return printer.remark('Stopped reading; :reload starts again.');
      printer.fail({ error, places: [] });
      return exitStatusOf({ error, places: [] });
    },
  );
  // What feeds standard input may want the terminal for a password, as sudo and ssh do.
  const mustWait = onStandardInput || !drawable();
  const status = await Promise.race(mustWait ? [unreadable] : [unreadable, sleep(QUICK_LOAD_MS)]);
  if (status || kernel.interrupted) return status ?? 0;
  void unreadable.then((late) => late && process.exit(late));

  printer.write(process.stderr, greeting(kernel));
  const repl = terminalRepl(kernel, transcript, terminal);
  while (!repl.quitting) {
    const entry = await repl.input.read(`[${repl.nextNumber}]> `);
    if (entry === undefined) break;
    repl.keeping.history!.add(entry.trimEnd());
    kernel.interrupted = false;
    printer.above = 'nothing';
    await repl.execute(entry);
  }
  kernel.interrupted = false;
  repl.keeping.journal!.discard();
  await repl.input.close();
  return 0;
}
