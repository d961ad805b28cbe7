import envPaths from 'env-paths';
import { makeFolder } from '../ingest/cache/folder.js';
import { join } from 'node:path';

/** A folder for what the prompt keeps between runs, made if need be, which only the user can read. */
export function stateFolder(subfolder = ''): string {
  const folder = join(process.env.LOGNB_STATE_DIR || envPaths('lognb', { suffix: '' }).log, subfolder);
  makeFolder(folder, 0o700);
  return folder;
}

/** Runs `keep` until it first fails. The prompt works without its state, so that is a notice, given once. */
export function bestEffort(what: string, notice: (message: string) => void): (keep: () => void) => void {
  let failed = false;
  return (keep) => {
    try {
      if (!failed) keep();
    } catch (error) {
      failed = true;
      notice(`${what} cannot be kept (${(error as Error).message}); set LOGNB_STATE_DIR to a folder that is writable`);
    }
  };
}
