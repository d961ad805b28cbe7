import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './files.js';

export const program = join(projectRoot, 'dist/cli/main.js');

/** Runs the built command to its end. */
export function lognb(args: string[], { env, ...options }: SpawnSyncOptions = {}) {
  return spawnSync(process.execPath, [program, ...args], {
    maxBuffer: 1 << 28,
    timeout: 110_000,
    ...options,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8', ...env },
  });
}

/** The values that a successful run displays. */
export function displayed(args: string[], options?: SpawnSyncOptions) {
  const run = lognb([...args, '--output', 'json'], options);
  if (run.status !== 0) throw new Error(`exit ${run.status}: ${run.stderr}`);
  return run.stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
