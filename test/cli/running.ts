import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { program } from '../support/command.js';

/** Starts the command and leaves it running. */
export function started(args: string[], cwd: string) {
  const child = spawn(process.execPath, [program, ...args], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (seen.stdout += text));
  child.stderr.on('data', (text) => (seen.stderr += text));
  return {
    child,
    seen,
    status: once(child, 'close').then(([status]) => status),
    prints: (stream: 'stdout' | 'stderr', text: string) =>
      expect.poll(() => seen[stream], { timeout: 60_000, interval: 20 }).toContain(text),
  };
}
