import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { withHome } from '../commands/words.js';
import type { Completions } from '../editor/editing.js';

export const NOTHING: Completions = { start: 0, choices: [] };

export const lastWord = (text: string): string => /[\p{L}\p{N}_]*$/u.exec(text.slice(-200))![0];

/** The candidates that `typed`, the end of `text`, begins. Case is ignored only where nothing else fits. */
export function completing(text: string, typed: string, candidates: Iterable<string>): Completions {
  const all = [...new Set(candidates)].sort();
  const exact = all.filter((candidate) => candidate.startsWith(typed));
  const choices = exact.length > 0 ? exact : all.filter((each) => each.toLowerCase().startsWith(typed.toLowerCase()));
  return { start: text.length - typed.length, choices };
}

/** What is in the folder of a half-typed path. A folder's name ends with a slash. */
export function pathsFor(typed: string): string[] {
  const prefix = typed.slice(0, Math.max(typed.lastIndexOf('/'), typed.lastIndexOf('\\')) + 1);
  const folder = withHome(prefix || '.');
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') || typed.startsWith(`${prefix}.`))
      .map((entry) => {
        const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name), { throwIfNoEntry: false }) : entry;
        return `${prefix}${entry.name}${target?.isDirectory() ? '/' : ''}`;
      });
  } catch {
    return [];
  }
}
