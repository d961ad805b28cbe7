import { markdownHead } from '../../render/export.js';
import { NULL_TEXT } from '../../render/fit-columns.js';
import { escapeMarkdown, fenced } from '../../render/safe-text.js';
import type { Block, TableBlock } from './blocks.js';
import type { FactList } from './facts.js';
import { failureWarning, type Heading, type Outline } from './outline.js';

/** Keeps a picture for a chart under a heading, and gives the name of its file. */
export type KeepPicture = (svg: string, heading: string) => string;

function table({ columns, length, footer }: TableBlock): string {
  const rows = Array.from({ length }, (_, row) => {
    const cells = columns.map(({ cells: { [row]: cell } }) =>
      cell === null ? `*${NULL_TEXT}*` : escapeMarkdown(cell),
    );
    return `| ${cells.join(' | ')} |\n`;
  });
  return markdownHead(columns) + rows.join('') + (footer && `\n*${escapeMarkdown(footer)}*`);
}

function factList({ title, facts }: FactList): string {
  const items = facts.map(([name, text]) => `- ${escapeMarkdown(name)}: ${escapeMarkdown(text)}`);
  return `**${title}**\n\n${items.join('\n')}`;
}

function contentsList(contents: readonly Heading[]): string {
  const indent = (depth: number): string => (depth > contents[0].depth ? '  ' : '');
  const items = contents.map(({ depth, id, text }) => `${indent(depth)}- [${escapeMarkdown(text)}](#${id})`);
  return `**Contents**\n\n${items.join('\n')}`;
}

export function markdownReport({ title, lead, facts, contents, body, failures }: Outline, keep: KeepPicture): string {
  let heading = 'chart';
  const parts = (block: Block | Heading): string[] => {
    switch (block.kind) {
      case 'heading':
        heading = block.id;
        return [`${'#'.repeat(block.depth)} ${escapeMarkdown(block.text)}`];
      case 'prose':
        return [block.markdown];
      case 'table':
        return [table(block)];
      case 'text':
        return [fenced(block.text)];
      case 'error':
        return ['**Error**', fenced(block.text)];
      case 'notice':
        return [`> Note: ${escapeMarkdown(block.text)}`];
      case 'chart': {
        const address = encodeURIComponent(keep(block.svg, heading)).replaceAll('(', '%28').replaceAll(')', '%29');
        return [`![${escapeMarkdown(block.summary)}](${address})`];
      }
      case 'sections':
        return block.sections.flatMap((section) => [`**${escapeMarkdown(section.title)}**`, ...parts(section.block)]);
      case 'cell':
        return [
          ...block.results.flatMap(parts),
          '<details><summary>Code</summary>',
          fenced(block.code, 'ts'),
          '</details>',
        ];
    }
  };
  const paragraphs = [
    `# ${escapeMarkdown(title)}`,
    ...(failures > 0 ? [`**${failureWarning(failures)}**`] : []),
    ...lead.flatMap(parts),
    ...facts.map(factList),
    ...(contents.length > 0 ? [contentsList(contents)] : []),
    ...body.flatMap(parts),
  ];
  return `${paragraphs.map((paragraph) => paragraph.replace(/^\n+|\s+$/g, '')).join('\n\n')}\n`;
}
