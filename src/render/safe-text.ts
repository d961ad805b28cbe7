// Controls, line and paragraph separators, direction marks, and what XML or UTF-8 cannot hold.
const unsafe = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;
const byName: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const hex = (character: string, digits: number): string => character.charCodeAt(0).toString(16).padStart(digits, '0');
const unicodeEscape = (character: string): string => `\\u${hex(character, 4)}`;

function visible(character: string): string {
  return byName[character] ?? (character <= '\xff' ? `\\x${hex(character, 2)}` : unicodeEscape(character));
}

/** One line that a terminal shows and does not obey: control characters become visible escapes. */
export function safeText(text: string): string {
  return text.replace(unsafe, visible);
}

/** Like `safeText`, but line feeds and tabs stay. */
export function safeLines(text: string): string {
  return text.replace(unsafe, (character) =>
    character === '\n' || character === '\t' ? character : visible(character),
  );
}

/** Like `safeText`, for where only ASCII can be shown. */
export function asciiText(text: string): string {
  return safeText(text).replace(/[^ -~]/g, unicodeEscape);
}

/** A JSON string that parses back to `text` and is safe to print. */
export function jsonString(text: string): string {
  return /[^ !#-[\]-~]/.test(text) ? JSON.stringify(text).replace(unsafe, unicodeEscape) : `"${text}"`;
}

/** Text for an HTML element or a quoted attribute. */
export function escapeHtml(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
  return text.replace(/[&<>"']/g, (character) => entities[character]);
}

// An underscore inside a word is inert. The last three would turn an address into a link.
const markdownSyntax = /[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\.|@/gi;

/** One line that Markdown shows as it stands, in a table cell or after other text. */
export function escapeMarkdown(text: string): string {
  return safeText(text)
    .replace(markdownSyntax, '\\$&')
    .replace(/&(?=#?\w+;)|[<>]/g, escapeHtml);
}

/** A Markdown code block that nothing in `text` can close. */
export function fenced(text: string, language = 'text'): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${safeLines(text).replace(/\n+$/, '')}\n${fence}\n`;
}
