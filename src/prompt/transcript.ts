import { relative, resolve, sep } from 'node:path';
import { withoutSecrets } from '../kernel/secrets.js';
import { codeTokens } from '../kernel/tokens.js';
import { cellText } from '../notebook/format.js';
import { safeText } from '../render/safe-text.js';
import { literal, shellWord } from './commands/words.js';

export interface Entry {
  readonly kind: 'code' | 'markdown';
  readonly text: string;
  readonly title?: string;
  /** Where its imports were resolved from. */
  readonly folder?: string;
  readonly failed?: boolean;
  /** The variables that it declared or changed. */
  readonly assigned?: readonly string[];
}

/** The same code, with its relative imports as they must be written in another folder. */
function moved(code: string, from: string, to: string): string {
  if (from === to) return code;
  return codeTokens(code).reduceRight((text, { kind, start, end }, index, tokens) => {
    const specifier = code.slice(start + 1, end - 1);
    const keyword = tokens[index - (tokens[index - 1]?.text === '(' ? 2 : 1)]?.text ?? '';
    if (kind !== 'string' || !/^\.\.?\//.test(specifier) || !/^(from|import|require)$/.test(keyword)) return text;
    const path = relative(to, resolve(from, specifier)).replaceAll(sep, '/');
    return text.slice(0, start) + literal(path.startsWith('../') ? path : `./${path}`) + text.slice(end);
  }, code);
}

/** The cells entered at the prompt, from which a notebook can be written. */
export class Transcript {
  /** Cell number n is at index n - 1. */
  readonly entries: Entry[] = [];

  /** `logs` are those that were open at the first cell, and `flags` tell how they were read. */
  constructor(
    public logs: readonly string[],
    readonly flags: readonly string[],
  ) {}

  get succeeded(): Entry[] {
    return this.entries.filter(({ failed }) => !failed);
  }

  /** The command that gives the same results again. */
  commandFor(notebook: string): string {
    return safeText(['lognb', 'run', notebook, ...this.logs, ...this.flags].map(shellWord).join(' '));
  }

  /** The text of a notebook that is to be kept at `path`. */
  notebook(path: string): string {
    const target = resolve(path, '..');
    const cells = this.succeeded.map(({ kind, text, title, folder = target }) =>
      cellText(kind, kind === 'code' ? moved(text, folder, target) : text, title),
    );
    return withoutSecrets([`// To replay: ${this.commandFor(path)}\n`, ...cells].join('\n'));
  }

  /** Why a notebook of the cells that succeeded might not give the same results. */
  doubts(): string[] {
    const byFailedCell = new Map<string, number>();
    const doubts = new Set<string>();
    this.entries.forEach(({ kind, text, failed, assigned = [] }, index) => {
      for (const name of assigned) {
        if (failed) byFailedCell.set(name, index + 1);
        else byFailedCell.delete(name);
      }
      if (failed || kind !== 'code') return;
      for (const { text: name } of codeTokens(text).filter((token) => byFailedCell.has(token.text))) {
        doubts.add(
          `cell ${index + 1} uses ${name}, which was set by cell ${byFailedCell.get(name)}; that failed and is left out`,
        );
      }
    });
    return [...doubts];
  }
}
