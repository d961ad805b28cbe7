import type { Escapes } from '../spec.js';

/** One well-formed UTF-8 sequence in hex, or else one byte. */
const sequence =
  /[0-7].|(?:c[2-9a-f]|d.)[89ab].|(?:e0[ab].|ed[89].|e[1-9a-cef][89ab].)[89ab].|(?:f0[9ab].|f[1-3][89ab].|f48.)(?:[89ab].){2}|../gi;
const unprintable = /[\p{Cc}\u2028\u2029\ufffd]/u;

/** A run of `\xHH` or `%HH`, decoded where it spells printable UTF-8 and otherwise left as written. */
function decodeRun(run: string, prefix: string): string {
  const width = prefix.length + 2;
  return run.replaceAll(prefix, '').replace(sequence, (hex, at: number) => {
    const character = Buffer.from(hex, 'hex').toString();
    return unprintable.test(character) ? run.slice((at / 2) * width, ((at + hex.length) / 2) * width) : character;
  });
}

function unescapeBackslashes(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\["\\]|(?:\\x[\da-fA-F]{2})+/g, (run) => (run.length === 2 ? run[1] : decodeRun(run, '\\x')));
}

const jsonLetters: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unescapeJson(text: string): string {
  if (!text.includes('\\')) return text;
  // Docker's lines are all escaped quotes, and JSON.parse is quickest for those.
  if (!/\\[^"\\nt]|[^ -\uffff]|[^\\]"|^"|\\\\"|\\$/.test(text)) return JSON.parse(`"${text}"`) as string;
  return (
    text
      .replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])|(?:\\x[\da-fA-F]{2})+/g, (escape) => {
        if (escape[1] === 'u') return String.fromCharCode(parseInt(escape.slice(2), 16));
        // nginx writes \xHH into JSON unless it is told escape=json.
        return escape[1] === 'x' ? decodeRun(escape, '\\x') : (jsonLetters[escape[1]] ?? escape[1]);
      })
      // Half a surrogate pair has no UTF-8.
      .replace(/\p{Cs}/gu, '\ufffd')
  );
}

function unescapePercent(text: string): string {
  return text.includes('%') ? text.replace(/(?:%[\da-fA-F]{2})+/g, (run) => decodeRun(run, '%')) : text;
}

const unescapers: Record<Escapes, (text: string) => string> = {
  backslash: unescapeBackslashes,
  json: unescapeJson,
  plus: (text) => text.replaceAll('+', ' '),
  percent: unescapePercent,
  hash: (text) => text.replace(/(?:#[\dA-F]{2})+/g, (run) => decodeRun(run, '#')),
  cloudfront: (text) => unescapePercent(text.replace(/%25(20|22|5C)/gi, '%$1')),
};

export function unescaperFor(escapes: Escapes | undefined): (text: string) => string {
  return escapes ? unescapers[escapes] : (text) => text;
}
