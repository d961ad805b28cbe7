import type { ReferenceEntry } from './entry.js';
import { expressionEntries } from './expressions.js';
import { frameEntries } from './frames.js';
import { functionEntries } from './functions.js';
import { helperEntries } from './helpers.js';
import { insightEntries } from './insights.js';

export type { ReferenceEntry };

/** The one source of `:help` and of docs/api.md. */
export const reference: readonly ReferenceEntry[] = [
  ...helperEntries,
  ...frameEntries,
  ...expressionEntries,
  ...functionEntries,
  ...insightEntries,
];
