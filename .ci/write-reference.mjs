import { readFileSync, writeFileSync } from 'node:fs';
import { reference } from '../dist/frame/reference/index.js';
import { referencePage } from './reference-page.mjs';

const path = new URL('../docs/api.md', import.meta.url);
writeFileSync(path, referencePage(readFileSync(path, 'utf8'), reference));
