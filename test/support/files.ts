import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A new folder holding `files`, removed when the test file ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(process.env.LOGNB_TEST_FOLDER!, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (content: string | Uint8Array, name = 'access.log') =>
  join(folderWith({ [name]: content }), name);

/** Public logs, kept beside the project because they are other people's. Tests that need them skip without. */
export const publicData = (name = '') => join(projectRoot, '../shared/data', name);
export const hasPublicData = existsSync(publicData());
