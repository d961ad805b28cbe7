import { Marked } from 'marked';
import { isCuttable, NULL_TEXT } from '../../render/fit-columns.js';
import { isNumeric } from '../../plan/schema.js';
import { escapeHtml } from '../../render/safe-text.js';
import type { PageColumn } from '../../render/table-page.js';
import type { Block, TableBlock } from './blocks.js';
import type { FactList } from './facts.js';
import { failureWarning, type Heading, type Outline } from './outline.js';
import { stylesheet } from './stylesheet.js';

// The page must need no script and no network, whatever a notebook's prose holds.
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const isPlainLink = (href: string): boolean => /^(https?:|mailto:|[^:]*$)/i.test(href);

const prose = new Marked({
  renderer: {
    html: ({ text }) => escapeHtml(text.replace(/<!--.*?-->/gs, '')),
    text: (token) => ('escaped' in token && token.escaped ? escapeHtml(token.text) : false),
    link: ({ href, text }) => (isPlainLink(href) ? false : escapeHtml(text)),
    image({ href, text }) {
      if (href.startsWith('data:image/')) return false;
      return isPlainLink(href) ? `<a href="${escapeHtml(href)}">${escapeHtml(text || href)}</a>` : escapeHtml(text);
    },
  },
});

const element = (tag: string, text: string, className?: string): string =>
  `<${tag}${className ? ` class="${className}"` : ''}>${escapeHtml(text)}</${tag}>`;

const UNBROKEN_LENGTH = 24;

function classOf(column: PageColumn): string | undefined {
  if (isNumeric(column.type)) return 'number';
  return isCuttable(column) && column.cells.some((cell) => cell && cell.length > UNBROKEN_LENGTH) ? 'long' : undefined;
}

function table({ columns, length, footer }: TableBlock): string {
  const classes = columns.map(classOf);
  const head = columns.map(({ name }, index) => element('th', name, classes[index]));
  const rows = Array.from({ length }, (_, row) => {
    const cells = columns.map(({ cells: { [row]: cell } }, index) =>
      element('td', cell ?? NULL_TEXT, cell === null ? `${classes[index] ?? ''} null`.trim() : classes[index]),
    );
    return `<tr>${cells.join('')}</tr>\n`;
  });
  const grid = `<table>\n<thead><tr>${head.join('')}</tr></thead>\n<tbody>\n${rows.join('')}</tbody>\n</table>`;
  return `<div class="table">${grid}${footer && element('p', footer, 'footer')}</div>`;
}

function part(block: Block | Heading): string {
  switch (block.kind) {
    case 'heading':
      return `<h${block.depth} id="${block.id}">${escapeHtml(block.text)}</h${block.depth}>`;
    case 'prose':
      return `<div class="prose">${prose.parse(block.markdown, { async: false })}</div>`;
    case 'table':
      return table(block);
    case 'text':
    case 'error':
      return element('pre', block.text, block.kind);
    case 'notice':
      return element('p', `Note: ${block.text}`, 'notice');
    case 'chart':
      return `<figure role="img" aria-label="${escapeHtml(block.summary)}">${block.svg}</figure>`;
    case 'sections': {
      const sections = block.sections.map(
        ({ title, block: inner }) => `<section>${element('h4', title)}${part(inner)}</section>`,
      );
      return `<div class="sections">\n${sections.join('\n')}\n</div>`;
    }
    case 'cell':
      return [
        ...block.results.map(part),
        `<details><summary>Code</summary>${element('pre', block.code)}</details>`,
      ].join('\n');
  }
}

function factList({ title, facts }: FactList): string {
  const entries = facts.map(([name, text]) => element('dt', name) + element('dd', text));
  return `<section>${element('h2', title)}<dl>\n${entries.join('\n')}\n</dl></section>`;
}

function contentsList(contents: readonly Heading[]): string {
  const items = contents.map(
    ({ depth, id, text }) => `<li class="depth${depth}"><a href="#${id}">${escapeHtml(text)}</a></li>`,
  );
  return `<nav><h2>Contents</h2><ul>\n${items.join('\n')}\n</ul></nav>`;
}

export function htmlReport({ title, lead, facts, contents, body, failures }: Outline): string {
  const lines = [
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    element('title', title),
    `<style>${stylesheet}</style>`,
    '</head>',
    '<body>',
    '<header>',
    element('h1', title),
    ...(failures > 0 ? [element('p', failureWarning(failures), 'error')] : []),
    ...lead.map(part),
    `<div class="facts">${facts.map(factList).join('\n')}</div>`,
    ...(contents.length > 0 ? [contentsList(contents)] : []),
    '</header>',
    '<main>',
    ...body.map(part),
    '</main>',
    '</body>',
    '</html>',
  ];
  return `${lines.join('\n')}\n`;
}
