import { codeTokens, tokenise } from '../kernel/tokens.js';

/** A stretch of a notebook. The markers and bodies of all its cells, joined, are the notebook's text. */
export interface NotebookCell {
  readonly kind: 'code' | 'markdown';
  readonly title: string;
  /** The marker's line with its line end, or nothing for a cell without one. */
  readonly marker: string;
  readonly body: string;
  /** The line on which the body begins, from 1. */
  readonly line: number;
}

const markerText = /^\/\/[ \t]*%%(?!%)(.*)$/;
const proseTag = /\[(markdown|md)\]/i;
const lineEnd = /\r\n|\r|\n/;

const countLines = (text: string): number => text.split(lineEnd).length - 1;

function startOfLine(text: string, position: number): number {
  while (position > 0 && !'\r\n'.includes(text[position - 1])) position--;
  return position;
}

function findMarkers(text: string): { start: number; end: number; label: string }[] {
  return tokenise(text).flatMap((token) => {
    const label = token.kind === 'comment' ? markerText.exec(token.text)?.[1] : undefined;
    if (label === undefined) return [];
    const start = startOfLine(text, token.start);
    if (text.slice(start, token.start).trim() !== '') return [];
    return { start, end: token.end + (text.startsWith('\r\n', token.end) ? 2 : 1), label };
  });
}

/** Any text is a notebook. */
export function parseNotebook(text: string): NotebookCell[] {
  const cells: NotebookCell[] = [];
  let line = 1;
  const add = (kind: NotebookCell['kind'], title: string, marker: string, body: string): void => {
    if (marker + body === '') return;
    line += countLines(marker);
    cells.push({ kind, title, marker, body, line });
    line += countLines(body);
  };

  const markers = findMarkers(text);
  add('code', '', '', text.slice(0, markers[0]?.start));
  markers.forEach(({ start, end, label }, index) => {
    const marker = text.slice(start, end);
    const body = text.slice(end, markers[index + 1]?.start);
    const title = label.replace(proseTag, '').trim();
    if (!proseTag.test(label)) return add('code', title, marker, body);
    // A notebook is TypeScript: what is not a comment runs, even where its marker was forgotten.
    const code = codeTokens(body)[0];
    const proseEnd = code ? startOfLine(body, code.start) : body.length;
    add('markdown', title, marker, body.slice(0, proseEnd));
    add('code', '', '', body.slice(proseEnd));
  });
  return cells;
}

export const hasCode = ({ body }: NotebookCell): boolean => codeTokens(body).length > 0;

export function notebookText(cells: readonly NotebookCell[]): string {
  return cells.map(({ marker, body }) => marker + body).join('');
}

/** The Markdown in a prose cell's comments. */
export function proseOf({ body }: NotebookCell): string {
  const lines = body.split(lineEnd).join('\n');
  const uncommented = lines.replace(/^[ \t]*(?:\/\/ ?(.*)|\/\*+ ?([^]*?)\*\/)/gm, (_, line?: string, block?: string) =>
    block === undefined ? line! : block.replace(/^[ \t]+\*(?: |$)/gm, ''),
  );
  return uncommented.replace(/^\s*\n/, '').trimEnd();
}

/** The text of a new cell. */
export function cellText(kind: NotebookCell['kind'], content: string, title = ''): string {
  const marker = ['// %%', title, kind === 'markdown' ? '[markdown]' : ''].filter(Boolean).join(' ');
  if (kind === 'code') return `${marker}\n${content.trimEnd()}\n`;
  // The backslash, which Markdown does not show, keeps a line of prose from being a marker.
  const comments = content.split(lineEnd).map((line) => `// ${line.replace(/^(\s*)%%/, '$1\\%%')}`.trimEnd());
  return `${marker}\n${comments.join('\n')}\n`;
}
