import { basename, isAbsolute, posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Watcher } from '../../../ingest/options.js';
import type { Input } from '../../../ingest/paths/resolve.js';
import { byName, oldestFirst } from '../../../ingest/paths/rotation.js';
import { LognbError } from '../../../plan/errors.js';
import { hasCondition } from '../failures.js';
import { withoutGlobs } from '../protocol.js';
import type { Workspace } from '../workspace.js';

const SCHEME = /^[a-z][a-z\d+.-]+:(\/\/[^/]*)?(?=\/)/i;
const GLOB = /[*?[{]/;

const withoutScheme = (uri: string): string => posix.normalize(uri.replace(SCHEME, ''));

/** Spark writes one address in several ways: file:/a and file:///a. */
export const normalUri = (uri: string): string => decodeURIComponent(uri).replace(/^file:\/+/, 'file:///');

/** Undefined where nothing is at the path. */
async function filesAt(workspace: Workspace, path: string, watcher: Watcher): Promise<string[] | undefined> {
  const options = { recursiveFileLookup: 'true' };
  const question = {
    inputFiles: { plan: { root: { read: { dataSource: { format: 'text', paths: [path], options } } } } },
  };
  try {
    const answer = await workspace.session.analyze<{ inputFiles: { files?: string[] } }>(question, watcher.signal);
    return (answer.inputFiles.files ?? []).map(normalUri).sort(byName);
  } catch (error) {
    if (hasCondition(error, /^PATH_NOT_FOUND/)) return undefined;
    throw error;
  }
}

/** A file's name as it follows from what the user typed. `sent` is what the cluster was asked for in its place. */
function nameOf(uri: string, typed: string, sent: string): string {
  const [typedBase, sentBase] = [typed, sent].map((path) => (GLOB.test(path) ? /^([^*?[{]*\/)?/.exec(path)![0] : path));
  const [path, base] = [uri, sentBase].map(withoutScheme);
  if (!base.startsWith('/') || !path.startsWith(base)) return uri;
  const rest = path.slice(base.length);
  return typedBase.endsWith('/') ? typedBase + rest.replace(/^\//, '') : typedBase + rest;
}

async function expand(workspace: Workspace, typed: string, isLocal: boolean, watcher: Watcher): Promise<Input[]> {
  if (typed === '-') throw new LognbError('Spark cannot read standard input; give a path that the cluster can read');
  if (typed.includes('**'))
    throw new LognbError(`Spark reads ** as *; instead of ${typed} give the folder, which is read to any depth`);
  // A server on this machine has its own working folder, which nobody means.
  const isOurs = isLocal && !SCHEME.test(typed) && !isAbsolute(typed);
  const sent = isOurs ? decodeURIComponent(pathToFileURL(resolve(typed)).href) : typed;
  const exact = await filesAt(workspace, withoutGlobs(sent), watcher);
  const uris = exact ?? (GLOB.test(typed) ? await filesAt(workspace, sent, watcher) : undefined);
  if (!uris) throw new LognbError(`Spark finds nothing at ${typed}; check the path, which is looked up on the cluster`);
  if (uris.length === 0) {
    throw new LognbError(`Spark finds no files in ${typed} (it skips names that begin with _ or .); check the path`);
  }
  const depth = (path: string): number => withoutScheme(path).split('/').filter(Boolean).length;
  const isInFolder = (uri: string): boolean =>
    withoutScheme(sent).startsWith('/') ? depth(uri) > depth(sent) : !!exact && basename(uri) !== basename(sent);
  return uris.map((path) => ({ name: nameOf(path, typed, sent), path, origin: isInFolder(path) ? 'folder' : 'named' }));
}

/** The files that the cluster finds for `paths`, each once, with rotated sets oldest first. Their `path` is a URI. */
export async function findFiles(
  workspace: Workspace,
  paths: readonly string[],
  isLocal: boolean,
  watcher: Watcher,
): Promise<Input[]> {
  const byUri = new Map<string, Input>();
  for (const path of paths) {
    for (const input of await expand(workspace, path, isLocal, watcher)) {
      if (byUri.get(input.path)?.origin !== 'named') byUri.set(input.path, input);
    }
  }
  return oldestFirst([...byUri.values()]);
}
