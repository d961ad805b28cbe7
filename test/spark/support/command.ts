import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { program } from '../../support/command.js';

/** Runs the built command while this process goes on, as a relay in it must. */
export function start(args: string[], env = {}) {
  const options = { env: { ...process.env, LC_ALL: 'C.UTF-8', ...env }, maxBuffer: 1 << 28 };
  const running = promisify(execFile)(process.execPath, [program, ...args], options);
  const { child } = running;
  child.stdin!.end();
  const ended = running
    .catch((error) => error)
    .then(({ stdout, stderr }) => ({ status: child.exitCode, stdout, stderr }));
  return Object.assign(ended, { child });
}
