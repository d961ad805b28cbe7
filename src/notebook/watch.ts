import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { globSync } from 'tinyglobby';

/** Asking works where events do not: on network drives, and for editors that save by renaming. */
const POLL_MS = 300;

/** The size, identity and time of each file, by its absolute path. */
export type Snapshot = ReadonlyMap<string, string>;

function filesOf(path: string): string[] {
  if (!existsSync(path)) return globSync(path.replaceAll('\\', '/'), { absolute: true });
  return statSync(path).isDirectory() ? globSync('**', { cwd: path, absolute: true }) : [path];
}

/** `paths` are files, folders or globs. */
export function snapshotOf(paths: readonly string[]): Snapshot {
  const snapshot = new Map<string, string>();
  for (const path of paths) {
    try {
      for (const file of filesOf(path)) {
        const { size, ino, mtimeMs } = statSync(file);
        snapshot.set(resolve(file), `${size} ${ino} ${mtimeMs}`);
      }
    } catch {
      // It is being rotated or saved just now, and the next look will differ from this one.
    }
  }
  return snapshot;
}

const differ = (a: Snapshot, b: Snapshot): boolean =>
  a.size !== b.size || [...a].some(([path, state]) => b.get(path) !== state);

/**
 * Waits until `paths` change. `before` is from the start of a run that read `inputs`: a change to one of those in the
 * meantime counts, while other files may be what the run itself wrote.
 */
export async function nextChange(
  paths: readonly string[],
  before: Snapshot,
  inputs: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  const seen = new Map(snapshotOf(paths));
  for (const path of inputs.map((input) => resolve(input))) if (before.has(path)) seen.set(path, before.get(path)!);
  do await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  while (!signal.aborted && !differ(seen, snapshotOf(paths)));
}
