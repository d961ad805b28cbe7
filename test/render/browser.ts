import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const candidates = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));

export const browserPath = candidates.find(existsSync);
if (!browserPath) console.warn('No Chromium on the PATH: skipping the tests that open pages in it.');

const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((name) => `--disable-${name}`);

export const launchBrowser = () => chromium.launch({ executablePath: browserPath, args: [...quiet, '--no-first-run'] });
