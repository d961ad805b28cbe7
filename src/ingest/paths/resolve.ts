import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { LognbError, suggestion } from '../../plan/errors.js';
import { errorCode, unreadable } from '../failures.js';
import type { Watcher } from '../options.js';
import { byName, oldestFirst, withoutCompression } from './rotation.js';
import { spool } from './spool.js';

export interface Input {
  /** As the user knows it. */
  readonly name: string;
  /** The regular file that holds its bytes. */
  readonly path: string;
  /** `folder`: found by listing one, so it may be left out. `stream`: a copy of what came through a pipe. */
  readonly origin: 'named' | 'folder' | 'stream' | 'sample';
}

function statOf(name: string): Stats | undefined {
  try {
    return statSync(name);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(errorCode(error))) return undefined;
    throw unreadable(name, error);
  }
}

function filesUnder(folder: string, watcher: Watcher): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const name = join(folder, entry.name);
    if (entry.name.startsWith('.')) return [];
    try {
      // Links to folders are not followed: they may lead in a circle.
      if (entry.isDirectory()) return filesUnder(name, watcher);
      return statSync(name, { throwIfNoEntry: false })?.isFile() ? [name] : [];
    } catch (error) {
      watcher.notice(`left out ${name}, which cannot be read (${errorCode(error)})`);
      return [];
    }
  });
}

function inFolder(folder: string, watcher: Watcher): Input[] {
  try {
    const names = filesUnder(folder, watcher).sort(byName);
    return names.map((name) => ({ name, path: realpathSync.native(name), origin: 'folder' }));
  } catch (error) {
    throw unreadable(folder, error);
  }
}

async function matching(pattern: string): Promise<string[]> {
  const { glob, isDynamicPattern } = await import('tinyglobby');
  const portable = pattern.replaceAll(sep, '/');
  if (!isDynamicPattern(portable)) throw new LognbError(`${pattern} does not exist; ${nearestFile(pattern)}`);
  // The fixed part becomes the folder to search, so that matches are spelled as the pattern is.
  const base = /^[^*?[{(!]*\//.exec(portable)?.[0] ?? '';
  const options = { cwd: base || '.', onlyFiles: portable.includes('**'), expandDirectories: false };
  const matches = await glob(portable.slice(base.length), options);
  if (matches.length === 0) throw new LognbError(`no file matches ${pattern}; check the pattern`);
  return matches.map((match) => pattern.slice(0, base.length) + match.replaceAll('/', sep)).sort(byName);
}

function nearestFile(name: string): string {
  try {
    const hint = suggestion(basename(name), readdirSync(dirname(name)));
    if (hint.startsWith('did you mean')) return hint;
  } catch {
    // The folder is missing too.
  }
  return 'check the path';
}

async function expand(name: string, watcher: Watcher, mayBeGlob = true): Promise<Input[]> {
  if (name === '-') return [{ name, path: await spool(name, watcher), origin: 'stream' }];
  const stats = statOf(name);
  if (!stats) {
    const inputs: Input[][] = [];
    for (const match of mayBeGlob ? await matching(name) : []) inputs.push(await expand(match, watcher, false));
    return inputs.flat();
  }
  if (stats.isDirectory()) return inFolder(name, watcher);
  if (!stats.isFile()) return [{ name, path: await spool(name, watcher), origin: 'stream' }];
  // /dev/stdin may lead to a file that has no name any more, as a shell's here-document does.
  return [{ name, path: stats.nlink === 0 ? name : realpathSync.native(name), origin: 'named' }];
}

/** The files that `paths` stand for, each once, with rotated sets oldest first. */
export async function resolvePaths(paths: readonly string[], watcher: Watcher): Promise<Input[]> {
  const byPath = new Map<string, Input>();
  for (const path of paths) {
    const inputs = await expand(path, watcher);
    if (inputs.length === 0) throw new LognbError(`${path} holds no files; give a log file, or a folder that has some`);
    for (const input of inputs) {
      const earlier = byPath.get(input.path);
      if (!earlier || (earlier.origin === 'folder' && input.origin === 'named')) byPath.set(input.path, input);
    }
  }
  const inputs = oldestFirst([...byPath.values()]);
  const names = new Set(inputs.map(({ name }) => name));
  for (const name of names) {
    const plain = withoutCompression(name);
    if (plain !== name && names.has(plain)) {
      watcher.notice(`both ${plain} and ${name} are read; if one is a copy of the other, its lines count twice`);
    }
  }
  return inputs;
}
