import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

// Each test file gets its own folder for the cache and for whatever else it writes.
const folder = mkdtempSync(join(tmpdir(), 'lognb-test-'));
process.env.LOGNB_TEST_FOLDER = folder;
process.env.LOGNB_CACHE_DIR = join(folder, 'cache');
process.env.LOGNB_STATE_DIR = join(folder, 'state');
afterAll(() => rmSync(folder, { recursive: true, force: true }));
