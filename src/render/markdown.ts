import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { UTC } from '../plan/zone.js';
import { safeLines } from './safe-text.js';
import { bold, dim, italic, ruleOn, type Screen } from './terminal/screen.js';
import { drawTable } from './terminal/table.js';
import { textWidth, wrap } from './text-width.js';
import { rowsSource } from './values.js';

const WIDEST_PROSE = 100;
const entities: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&nbsp;': '\xa0' };

function inline(tokens: readonly Token[], screen: Screen): string {
  const texts = (tokens as MarkedToken[]).map((token) => {
    const inner = 'tokens' in token && token.tokens ? inline(token.tokens, screen) : undefined;
    switch (token.type) {
      case 'strong':
        return bold(inner!, screen);
      case 'em':
        return italic(inner!, screen);
      case 'link':
      case 'image':
        return token.href.endsWith(token.text) ? token.text : `${inner} (${token.href})`;
      case 'br':
        return '\n';
      case 'escape':
      case 'codespan':
        return token.text;
      case 'text':
        return inner ?? token.text.replaceAll('\n', ' ').replace(/&\w+;/g, (entity) => entities[entity] ?? entity);
      default:
        return token.raw;
    }
  });
  return texts.join('');
}

/** The words of some inline Markdown, without its marks. */
export const plainText = (tokens: readonly Token[]): string =>
  inline(tokens, { width: Infinity, color: false, unicode: true });

async function list({ items, ordered, start }: Tokens.List, screen: Screen): Promise<string[]> {
  const lines: string[] = [];
  for (const [index, item] of items.entries()) {
    const bullet = ordered ? `${Number(start) + index}. ` : screen.unicode ? '• ' : '- ';
    const marker = item.task ? `${bullet}[${item.checked ? 'x' : ' '}] ` : bullet;
    const body = (await blocks(item.tokens, { ...screen, width: screen.width - marker.length })).flat();
    lines.push(...body.map((line, row) => (row ? ' '.repeat(marker.length) : marker) + line));
  }
  return lines;
}

async function block(token: MarkedToken, screen: Screen): Promise<string[]> {
  const flowing = (tokens: readonly Token[]): string[] =>
    inline(tokens, screen)
      .split('\n')
      .flatMap((line) => wrap(line, screen.width));
  switch (token.type) {
    case 'heading': {
      const lines = flowing(token.tokens);
      const width = Math.max(0, ...lines.map(textWidth));
      const rules = [(screen.unicode ? '═' : '=').repeat(width), ruleOn(screen, width)];
      return [...lines.map((line) => bold(line, screen)), ...rules.slice(token.depth - 1, token.depth)];
    }
    case 'paragraph':
    case 'text':
      return flowing(token.tokens ?? [token]);
    case 'list':
      return list(token, screen);
    case 'blockquote': {
      const lines = (await blocks(token.tokens, { ...screen, width: screen.width - 2 })).flat();
      return lines.map((line) => dim(screen.unicode ? '│ ' : '> ', screen) + line);
    }
    case 'code':
      return token.text.split('\n').map((line) => `    ${line}`);
    case 'hr':
      return [dim(ruleOn(screen, screen.width), screen)];
    case 'table': {
      const text = (cell: Tokens.TableCell): string => plainText(cell.tokens);
      const schema = token.header.map((cell) => ({ name: text(cell), type: 'string' as const }));
      const rows = token.rows.map((row) => row.map(text));
      return drawTable(
        { kind: 'table', source: rowsSource(schema, rows, UTC), rows: rows.length, truncate: false },
        screen,
      );
    }
    case 'html':
      return token.text.trimEnd().split('\n');
    default:
      return [];
  }
}

async function blocks(tokens: readonly Token[], screen: Screen): Promise<string[][]> {
  const drawn = await Promise.all((tokens as MarkedToken[]).map((token) => block(token, screen)));
  return drawn.filter((lines) => lines.length > 0);
}

/** A notebook's prose for a terminal, ending with a line feed. */
export async function renderMarkdown(markdown: string, screen: Screen): Promise<string> {
  const tokens = Lexer.lex(safeLines(markdown.replace(/\r\n?/g, '\n')));
  const drawn = await blocks(tokens, { ...screen, width: Math.min(screen.width, WIDEST_PROSE) });
  return `${drawn.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
