import { tokenise } from '../../kernel/tokens.js';
import { isIncomplete } from '../incomplete.js';
import * as draft from './draft.js';
import { atEnd, replaceTo, type Draft, type Motion } from './draft.js';
import type { Key } from './keys.js';
import type { Scene } from './view.js';

/** The choices for the text from `start` to the cursor. */
export interface Completions {
  readonly start: number;
  readonly choices: readonly string[];
}

export type Completer = (textBeforeCursor: string) => Completions;

const moves: Readonly<Record<string, Motion>> = {
  left: draft.left,
  right: draft.right,
  home: draft.lineStart,
  end: draft.lineEnd,
  'alt-left': draft.wordLeft,
  'alt-right': draft.wordRight,
};
const cuts: Readonly<Record<string, Motion>> = {
  'ctrl-u': draft.lineStart,
  'ctrl-k': (now) => Math.max(draft.lineEnd(now), draft.right(now)),
  'ctrl-w': draft.spaceLeft,
  'alt-backspace': draft.wordLeft,
  'alt-d': draft.wordRight,
};
const synonyms: Readonly<Record<string, string>> = {
  'ctrl-a': 'home',
  'ctrl-b': 'left',
  'ctrl-d': 'delete',
  'ctrl-e': 'end',
  'ctrl-f': 'right',
  'ctrl-n': 'down',
  'ctrl-p': 'up',
  'alt-b': 'alt-left',
  'alt-f': 'alt-right',
};

function commonPrefix(words: readonly string[]): string {
  const letters = [...words[0]];
  while (!words.every((word) => word.startsWith(letters.join('')))) letters.pop();
  return letters.join('');
}

/** What keys do to one entry. It knows nothing of the terminal. */
export class Editing {
  draft: Draft = atEnd('');
  readonly #undo: Draft[] = [];
  #cut = '';
  #menu?: Completions & { selected: number };
  /** While going through the history: the entries that begin with what was typed, after that text itself. */
  #recall?: { entries: string[]; index: number };
  /** During Ctrl-R. `skip` counts the newer matches passed over. */
  #search?: { query: string; skip: number; before: Draft };

  /** `history` is newest first. */
  constructor(
    private readonly history: readonly string[],
    private readonly complete: Completer,
  ) {}

  scene(prompt: string): Scene {
    if (!this.#search) return { prompt, draft: this.draft, menu: this.#menu };
    const { query } = this.#search;
    return { prompt: `${this.#matches(query).length > 0 ? 'search' : 'no match for'} '${query}': `, draft: this.draft };
  }

  /** Returns whether the entry is finished. */
  press(key: Key): boolean {
    const name = 'name' in key ? (synonyms[key.name] ?? key.name) : '';
    if (this.#search && this.#pressInSearch(key, name)) return false;
    if (!name.endsWith('tab')) this.#menu = undefined;
    const before = this.draft;
    if (name === 'enter' && this.#isFinished()) return true;

    if ('text' in key) this.#type(key.text);
    else if (name === 'up' || name === 'down') this.#goVertically(name === 'up' ? -1 : 1);
    else if (name === 'enter' || name === 'alt-enter') this.#breakLine();
    else if (name === 'tab' || name === 'shift-tab') this.#tab(name === 'tab' ? 1 : -1);
    else if (name === 'backspace') this.draft = replaceTo(before, draft.left(before));
    else if (name === 'delete') this.draft = replaceTo(before, draft.right(before));
    else if (name === 'ctrl-y') this.#insert(this.#cut);
    else if (name === 'ctrl-r') this.#search = { query: '', skip: 0, before };
    else if (name === 'ctrl-_') this.draft = this.#undo.pop() ?? before;
    else if (name in moves) this.draft = { ...before, cursor: moves[name](before) };
    else if (name in cuts) this.#cutTo(cuts[name](before));

    if (this.draft.text !== before.text && name !== 'ctrl-_') this.#undo.push(before);
    if (this.draft.text !== before.text && name !== 'up' && name !== 'down') this.#recall = undefined;
    return false;
  }

  /** Two empty lines finish anything, so that there is a way out of a bracket that was opened by mistake. */
  #isFinished(): boolean {
    const { text } = this.draft;
    return !isIncomplete(text) || (!this.#inTemplate && /\n *\n *$/.test(text));
  }

  #insert(text: string): void {
    this.draft = replaceTo(this.draft, this.draft.cursor, text);
  }

  get #lineSoFar(): string {
    return this.draft.text.slice(draft.lineStart(this.draft), this.draft.cursor);
  }

  /** Inside a template, spaces are part of the value. */
  get #inTemplate(): boolean {
    const last = tokenise(this.draft.text.slice(0, this.draft.cursor)).at(-1);
    return last?.kind === 'template' && last.unfinished;
  }

  #type(text: string): void {
    const closesBlock = /^[)\]}]/.test(text) && /^ {2,}$/.test(this.#lineSoFar) && !this.#inTemplate;
    this.draft = replaceTo(this.draft, this.draft.cursor - (closesBlock ? 2 : 0), text);
  }

  #breakLine(): void {
    const indent = /^ */.exec(this.#lineSoFar)![0];
    const opens = /[([{]\s*$/.test(this.#lineSoFar);
    this.#insert(this.#inTemplate ? '\n' : `\n${indent}${opens ? '  ' : ''}`);
  }

  #cutTo(place: number): void {
    const { text, cursor } = this.draft;
    this.#cut = text.substring(place, cursor) || this.#cut;
    this.draft = replaceTo(this.draft, place);
  }

  #goVertically(step: -1 | 1): void {
    const { text } = this.draft;
    const justRecalled = this.#recall && this.#recall.index > 0 && this.draft.cursor === text.length;
    const cursor = justRecalled ? undefined : draft.lineAway(this.draft, step);
    if (cursor !== undefined) {
      this.draft = { text, cursor };
      return;
    }
    this.#recall ??= { entries: [...new Set([text, ...this.history.filter((old) => old.startsWith(text))])], index: 0 };
    const entry = this.#recall.entries[this.#recall.index - step];
    if (entry === undefined) return;
    this.#recall.index -= step;
    this.draft = atEnd(entry);
  }

  #tab(step: -1 | 1): void {
    if (this.#menu) {
      const { start, choices, selected } = this.#menu;
      this.#menu.selected = (step > 0 ? selected + 1 : Math.max(selected, 0) - 1 + choices.length) % choices.length;
      this.draft = replaceTo(this.draft, start, choices[this.#menu.selected]);
      return;
    }
    if (this.draft.text !== '' && this.#lineSoFar.trim() === '') return this.#insert('  ');
    const { start, choices } = this.complete(this.draft.text.slice(0, this.draft.cursor));
    if (choices.length === 0) return;
    const prefix = commonPrefix(choices);
    if (prefix.length >= this.draft.cursor - start) this.draft = replaceTo(this.draft, start, prefix);
    if (choices.length > 1) this.#menu = { start, choices, selected: -1 };
  }

  #matches(query: string): string[] {
    return [...new Set(this.history)].filter((entry) => entry.toLowerCase().includes(query.toLowerCase()));
  }

  /** Returns false for a key that ends the search and then does what it usually does. */
  #pressInSearch(key: Key, name: string): boolean {
    const search = this.#search!;
    if ('text' in key) Object.assign(search, { query: search.query + key.text, skip: 0 });
    else if (name === 'backspace') search.query = [...search.query].slice(0, -1).join('');
    else if (name === 'ctrl-r' || name === 'ctrl-s') search.skip += name === 'ctrl-r' ? 1 : -1;
    else {
      this.#search = undefined;
      if (name === 'ctrl-g') this.draft = search.before;
      return name === 'tab';
    }
    const matches = this.#matches(search.query);
    search.skip = Math.max(0, Math.min(search.skip, matches.length - 1));
    this.draft = matches.length > 0 ? atEnd(matches[search.skip]) : search.before;
    return true;
  }
}
