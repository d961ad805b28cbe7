import { exitStatusOf } from '../kernel/failure.js';
import { Printer } from '../kernel/printer.js';
import { rememberSecrets } from '../kernel/secrets.js';
import { parseArguments } from './arguments.js';
import { perform } from './perform.js';

// A user's call can lie deep beneath lognb's own.
Error.stackTraceLimit = 60;

let hasFilesToWrite = false;

process.stderr.on('error', () => {});
process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
  if (code !== 'EPIPE') {
    process.stderr.write(`error: cannot write the output (${code}); check where it is redirected to\n`);
    process.exit(1);
  }
  // Whoever was reading has had enough, as `head` does.
  if (!hasFilesToWrite) process.exit(0);
});

async function main(args: readonly string[]): Promise<number> {
  rememberSecrets(args);
  try {
    const invocation = parseArguments(args);
    hasFilesToWrite = (invocation?.flags.out ?? invocation?.flags.report) !== undefined;
    return invocation ? await perform(invocation) : 0;
  } catch (error) {
    const failure = { error, places: [] };
    new Printer('table').fail(failure);
    return exitStatusOf(failure);
  }
}

async function exit(status: number): Promise<never> {
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  );
  // Timers and servers that cells left behind do not keep the command running.
  process.exit(status);
}

void main(process.argv.slice(2)).then(exit);
