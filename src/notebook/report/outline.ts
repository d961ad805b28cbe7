import { Lexer, type Token } from 'marked';
import { plainText } from '../../render/markdown.js';
import { safeText } from '../../render/safe-text.js';
import type { Block } from './blocks.js';
import { factLists, type FactList, type ReportFacts } from './facts.js';

export interface Heading {
  readonly kind: 'heading';
  readonly depth: number;
  readonly text: string;
  readonly id: string;
}

/** A report in reading order, ready to be written in either language. */
export interface Outline {
  readonly title: string;
  /** The prose between the title and the first heading or cell. */
  readonly lead: readonly Block[];
  readonly facts: readonly FactList[];
  readonly contents: readonly Heading[];
  readonly body: readonly (Block | Heading)[];
  readonly failures: number;
}

/** As GitHub makes the anchors of headings. */
const slugOf = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

export function outlineOf(blocks: readonly Block[], facts: ReportFacts): Outline {
  const body: (Block | Heading)[] = [];
  const taken = new Set<string>();
  let title: string | undefined;
  let cellDepth = 2;

  const addHeading = (depth: number, text: string): void => {
    const slug = slugOf(text) || 'section';
    let id = slug;
    for (let repeat = 1; taken.has(id); repeat++) id = `${slug}-${repeat}`;
    taken.add(id);
    body.push({ kind: 'heading', depth, text: safeText(text), id });
  };
  const addProse = (tokens: Token[]): void => {
    const markdown = tokens.map(({ raw }) => raw).join('');
    if (markdown.trim()) body.push({ kind: 'prose', markdown });
  };

  for (const block of blocks) {
    if (block.kind !== 'prose') {
      if (block.kind === 'cell' && block.title) addHeading(cellDepth, block.title);
      body.push(block);
      continue;
    }
    const pending: Token[] = [];
    for (const token of Lexer.lex(block.markdown)) {
      if (token.type !== 'heading') {
        pending.push(token);
        continue;
      }
      addProse(pending.splice(0));
      const text = plainText(token.tokens ?? []);
      if (token.depth === 1 && title === undefined && !body.some(({ kind }) => kind === 'heading')) title = text;
      else {
        addHeading(Math.max(2, token.depth), text);
        cellDepth = Math.min(6, Math.max(2, token.depth) + 1);
      }
    }
    addProse(pending);
  }

  const firstOther = body.findIndex(({ kind }) => kind !== 'prose' && kind !== 'notice');
  const lead = body.splice(0, firstOther < 0 ? body.length : firstOther) as Block[];
  const results = blocks.flatMap((block) => (block.kind === 'cell' ? block.results : block));
  return {
    title: safeText(title ?? facts.title),
    lead,
    facts: factLists(facts),
    contents: body.filter((part): part is Heading => part.kind === 'heading' && part.depth <= 3),
    body,
    failures: results.filter(({ kind }) => kind === 'error').length,
  };
}

export const failureWarning = (failures: number): string =>
  `This report is incomplete: it met ${failures === 1 ? 'an error' : `${failures} errors`}, shown below.`;
