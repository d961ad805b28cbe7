// JSON.parse would round long numbers, drop the text that a column of mixed types needs, and refuse nginx's \xHH.
import { excerpt } from '../excerpt.js';
import { MAX_JSON_DEPTH, MAX_KEY_LENGTH } from '../limits.js';
import { TOO_MANY_COLUMNS } from '../row.js';
import { unescaperFor } from '../values/escapes.js';
import { closingQuote, type Pairs, type PairScanner } from './pairs.js';

/** nginx logs the status 000 and the time 0.000 bare, and Python NaN, so this is wider than JSON's numbers. */
export const JSON_SCALAR = '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?|true|false|NaN|-?Infinity';

/** In a list. Anything else shows that the line was cut there and runs into the next. */
export const AFTER_STRING = '[\\x00- ]*[,:\\]}]';

const scalar = new RegExp(JSON_SCALAR, 'y');
const afterString = new RegExp(AFTER_STRING, 'y');
const unescape = unescaperFor('json');
const TOO_DEEP = `is nested past the limit of ${MAX_JSON_DEPTH} levels`;

class Scanner {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly pairs: Pairs,
  ) {}

  line(): string | undefined {
    if (this.peek() !== 0x7b) return 'the line is not a JSON object';
    const problem = this.object('', 1);
    if (problem !== undefined || Number.isNaN(this.peek())) return problem;
    return `unexpected ${excerpt(this.text.slice(this.at))} after the JSON object`;
  }

  /** The next character that is not white space, or NaN. */
  private peek(): number {
    let code = this.text.charCodeAt(this.at);
    while (code <= 0x20) code = this.text.charCodeAt(++this.at);
    return code;
  }

  private expected(what: string): string {
    if (this.at >= this.text.length) return `the line ends before ${what}`;
    return `expected ${what} at character ${this.at + 1}, found ${excerpt(this.text.slice(this.at))}`;
  }

  private object(prefix: string, depth: number): string | undefined {
    const { text } = this;
    if (depth > MAX_JSON_DEPTH) return `the field ${excerpt(prefix)} ${TOO_DEEP}`;
    this.at++;
    if (this.peek() === 0x7d) return void this.at++;
    for (;;) {
      const keyEnd = this.peek() === 0x22 ? closingQuote(text, this.at + 1) : -1;
      if (keyEnd < 0) return this.expected('a key in quotes');
      const key = prefix + unescape(text.slice(this.at + 1, keyEnd));
      if (key.length > MAX_KEY_LENGTH)
        return `the key ${excerpt(key)} is past the limit of ${MAX_KEY_LENGTH} characters`;
      this.at = keyEnd + 1;
      if (this.peek() !== 0x3a) return this.expected(`a colon after the key ${excerpt(key)}`);
      this.at++;
      const problem = this.value(key, depth);
      if (problem !== undefined) return problem;
      const next = this.peek();
      if (next !== 0x2c && next !== 0x7d) return this.expected(`a comma or a brace after the field ${excerpt(key)}`);
      this.at++;
      if (next === 0x7d) return undefined;
    }
  }

  private value(key: string, depth: number): string | undefined {
    const { text, pairs } = this;
    const first = this.peek();
    const start = this.at;
    let added: boolean;
    if (first === 0x7b) return this.object(`${key}.`, depth + 1);
    if (first === 0x22) {
      const end = closingQuote(text, start + 1);
      if (end < 0) return `the field ${excerpt(key)} has no closing quote`;
      this.at = end + 1;
      added = pairs.add(key, 'string', start + 1, end);
    } else if (first === 0x5b) {
      const problem = this.skipList(depth);
      if (problem !== undefined) return `the field ${excerpt(key)} ${problem}`;
      added = pairs.add(key, 'list', start, this.at);
    } else if (text.startsWith('null', start)) {
      added = pairs.add(key, 'null', start, (this.at += 4));
    } else {
      scalar.lastIndex = start;
      if (!scalar.test(text)) return this.expected(`a value for the field ${excerpt(key)}`);
      added = pairs.add(key, 'bare', start, (this.at = scalar.lastIndex));
    }
    return added ? undefined : TOO_MANY_COLUMNS;
  }

  private skipList(depth: number): string | undefined {
    const { text } = this;
    for (let open = 0; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 0x22) {
        if ((this.at = closingQuote(text, this.at + 1)) < 0) break;
        afterString.lastIndex = this.at + 1;
        if (!afterString.test(text)) return 'has a string that runs into other text';
      }
      if ((code === 0x5b || code === 0x7b) && depth + ++open > MAX_JSON_DEPTH) return TOO_DEEP;
      if ((code === 0x5d || code === 0x7d) && --open === 0) return void this.at++;
    }
    return 'has no closing bracket';
  }
}

export const scanJson: PairScanner = (text, pairs) => {
  pairs.count = 0;
  return new Scanner(text, pairs).line();
};
