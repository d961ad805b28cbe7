import { readFileSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { InterruptedError, LognbError, UsageError } from '../plan/errors.js';
import { safeLines, safeText } from '../render/safe-text.js';
import { textWidth } from '../render/text-width.js';
import type { Cell, Position } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { withoutSecrets } from './secrets.js';

/** A position in a cell, or in one of the user's files taken as a cell. */
export interface Place extends Position {
  readonly cell: Omit<Cell, 'folder'>;
}

/** An error as the user sees it. */
export interface Failure {
  readonly error: unknown;
  /** The user's own stack frames, innermost first. */
  readonly places: readonly Place[];
  /** It came from a timer or from a promise that nobody awaited, and ended nothing. */
  readonly stray?: boolean;
}

const ownFolder = fileURLToPath(new URL('..', import.meta.url));
const stackFrame = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/gm;
const MOST_CALLERS = 6;
const WIDEST_LINE = 100;

/** Undefined for a file of lognb's, Node's or a package's. */
export function usersFile(location: string): Place['cell'] | undefined {
  try {
    const path = location.startsWith('file:') ? fileURLToPath(location) : location;
    if (!isAbsolute(path) || path.startsWith(ownFolder) || /[\\/]node_modules[\\/]/.test(path)) return undefined;
    const nearby = relative('.', path);
    return { source: readFileSync(path, 'utf8'), file: nearby.startsWith('..') ? path : nearby, line: 1 };
  } catch {
    return undefined;
  }
}

export function placesInStack(error: unknown, scripts: Evaluator['scripts']): Place[] {
  const frames = new Map<string, RegExpExecArray>();
  const stack = error instanceof Error ? String(error.stack) : '';
  for (const frame of stack.matchAll(stackFrame)) frames.set(frame.slice(1).join(), frame);
  const places = [...frames.values()].flatMap(([, location, line, column]) => {
    const position = { line: Number(line), column: Number(column) - 1 };
    const script = scripts.get(location);
    const cell = script?.cell ?? usersFile(location);
    const found = script ? position.line > 0 && script.compiled.locate(position) : position;
    return cell && found ? { ...found, cell } : [];
  });
  return places.slice(0, MOST_CALLERS + 1);
}

export const INTERRUPTED = 130;

export function exitStatusOf({ error }: Failure): number {
  if (error instanceof InterruptedError) return INTERRUPTED;
  return error instanceof UsageError ? 2 : 1;
}

function headline(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return `error: ${typeof error === 'string' ? error : inspect(error)}`;
  if (error instanceof LognbError) return `error: ${error.message}`;
  const cause = error.cause !== undefined && depth < 3 ? `\n  caused by ${headline(error.cause, depth + 1)}` : '';
  return `${error.name}: ${error.message}${cause}`;
}

const placeName = ({ cell, line, column }: Place): string =>
  `${safeText(cell.file)}:${cell.line + line - 1}:${column + 1}`;

function codeFrame({ cell, line, column }: Place): string[] {
  const lines = cell.source.split(/\r\n|[\r\n\u2028\u2029]/);
  const printable = (text: string): string => safeText(withoutSecrets(text).replaceAll('\t', '  '));
  const before = printable(lines[line - 1]?.slice(0, column) ?? '');
  const skipped = before.length < WIDEST_LINE ? 0 : before.length - WIDEST_LINE / 2;
  const digits = String(cell.line + line - 1).length;
  const numbered = (index: number): string => {
    const text = printable(lines[index] ?? '').slice(skipped);
    const shown = `${skipped ? '...' : ''}${text.slice(0, WIDEST_LINE)}${text.length > WIDEST_LINE ? '...' : ''}`;
    return `  ${String(cell.line + index).padStart(digits)} | ${shown}`;
  };
  const caret = `  ${' '.repeat(digits)} | ${' '.repeat(textWidth(before.slice(skipped)) + (skipped ? 3 : 0))}^`;
  return [...(lines[line - 2]?.trim() && !skipped ? [numbered(line - 2)] : []), numbered(line - 1), caret];
}

/** The message, where it happened, the code there, and its callers. Safe to print. */
export function failureText({ error, stray, places: [place, ...callers] }: Failure): string {
  if (error instanceof InterruptedError) return 'Interrupted.';
  return [
    safeLines(withoutSecrets((stray ? 'Uncaught ' : '') + headline(error))),
    ...(place ? [`  at ${placeName(place)}`, ...codeFrame(place)] : []),
    ...callers.map((caller) => `  called from ${placeName(caller)}`),
  ].join('\n');
}
