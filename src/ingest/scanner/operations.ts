// Turns a regular expression into a graph of operations, which ../wasm/pattern.ts follows by backtracking as JavaScript does.
import type { AST } from '@eslint-community/regexpp';
import { patternTree } from '../formats/pattern/ast.js';

/** Which characters outside ASCII a class has. The scanner knows bytes, so it gives up on a line where `some` matters. */
export type Wide = 'none' | 'all' | 'some';

export interface CharacterClass {
  readonly ascii: readonly boolean[];
  readonly wide: Wide;
}

export type Operation =
  | { kind: 'match' }
  | { kind: 'start' | 'end'; next: Operation }
  | { kind: 'literal'; text: string; next: Operation }
  | { kind: 'run'; members: CharacterClass; min: number; max: number; isLazy: boolean; next: Operation }
  /** `next` is tried first. */
  | { kind: 'choice'; next: Operation; otherwise: Operation }
  /** Notes where a group begins or ends. That must be undone on the way back only if a match can do without the group. */
  | { kind: 'mark'; slot: number; isOptional: boolean; next: Operation };

export const LONGEST_LITERAL = 16;
const MOST_OPERATIONS = 500;
const MOST_COPIES = 20;

export class Unsupported extends Error {}

type Single = AST.Character | AST.CharacterSet | AST.CharacterClass;

const isSingle = (node: AST.Element): node is Single =>
  node.type === 'Character' || node.type === 'CharacterSet' || node.type === 'CharacterClass';

function mayBeEmpty(node: AST.Element): boolean {
  if (node.type === 'Quantifier') return node.min === 0 || mayBeEmpty(node.element);
  if (node.type !== 'Group' && node.type !== 'CapturingGroup') return !isSingle(node);
  return node.alternatives.some(({ elements }) => elements.every(mayBeEmpty));
}

/** Where in the pattern an element stands. */
type Place = 'certain' | 'optional' | 'repeated';

class Builder {
  #count = 0;

  constructor(
    private readonly flags: string,
    private readonly groups: readonly string[],
  ) {}

  /** Each is built from its end, since an operation names the one after it. */
  alternatives(alternatives: readonly AST.Alternative[], next: Operation, outer: Place): Operation {
    const place = alternatives.length > 1 && outer === 'certain' ? 'optional' : outer;
    return alternatives
      .map(({ elements }) => elements.reduceRight((after, node) => this.#element(node, after, place), next))
      .reduceRight((otherwise, first) => ({ kind: 'choice', next: first, otherwise }));
  }

  run(raw: string, min: number, max: number, isLazy: boolean, next: Operation): Operation {
    const pattern = new RegExp(`^${raw}$`, this.flags);
    const ascii = Array.from({ length: 0x80 }, (_, code) => pattern.test(String.fromCharCode(code)));
    const foldsUnicode = this.flags.includes('i') && this.flags.includes('u');
    const isUneven = foldsUnicode || /[^ -~]|\\([sSpPu\d]|x[^0-7])/.test(raw);
    // Bytes cannot be counted as characters.
    const wide = isUneven ? 'some' : !pattern.test('é') ? 'none' : min <= 1 && max === Infinity ? 'all' : 'some';
    return { kind: 'run', members: { ascii, wide }, min, max, isLazy, next };
  }

  #element(node: AST.Element, next: Operation, place: Place): Operation {
    if (++this.#count > MOST_OPERATIONS) throw new Unsupported();
    if (node.type === 'Character' && node.value >= 0x20 && node.value < 0x7f && !this.flags.includes('i')) {
      const text = String.fromCharCode(node.value);
      const joins = next.kind === 'literal' && next.text.length < LONGEST_LITERAL;
      return joins ? { ...next, text: text + next.text } : { kind: 'literal', text, next };
    }
    if (isSingle(node)) return this.run(sourceOf(node), 1, 1, false, next);
    if (node.type === 'Quantifier') return this.#repeat(node, next, place);
    if (node.type === 'Assertion' && (node.kind === 'start' || node.kind === 'end')) return { kind: node.kind, next };
    if (node.type !== 'CapturingGroup' && (node.type !== 'Group' || node.modifiers)) throw new Unsupported();

    const group = node.type === 'CapturingGroup' ? this.groups.indexOf(node.name ?? '') : -1;
    if (group < 0) return this.alternatives(node.alternatives, next, place);
    if (place === 'repeated') throw new Unsupported();
    const mark = (slot: number, next: Operation): Operation => ({
      kind: 'mark',
      slot,
      isOptional: place === 'optional',
      next,
    });
    return mark(2 * group, this.alternatives(node.alternatives, mark(2 * group + 1, next), place));
  }

  #repeat({ element, min, max, greedy }: AST.Quantifier, next: Operation, outer: Place): Operation {
    if (isSingle(element)) return this.run(sourceOf(element), min, max, !greedy, next);
    // JavaScript has rules of its own for a repetition that takes nothing.
    if (mayBeEmpty(element) || (max === Infinity ? min : max) > MOST_COPIES) throw new Unsupported();
    const place = max > 1 || outer === 'repeated' ? 'repeated' : 'optional';
    const onceMore = (then?: Operation): Operation => {
      const choice: Operation = { kind: 'choice', next, otherwise: next };
      choice[greedy ? 'next' : 'otherwise'] = this.#element(element, then ?? choice, place);
      return choice;
    };
    let first = max === Infinity ? onceMore() : next;
    for (let count = min; count < max && max < Infinity; count++) first = onceMore(first);
    for (let count = 0; count < min; count++) first = this.#element(element, first, place);
    return first;
  }
}

/** On its own, a character such as the `\1` of a pattern without groups could mean something else. */
function sourceOf(node: Single): string {
  if (node.type !== 'Character') return node.raw;
  if (node.value > 0x7f) throw new Unsupported();
  return /\w/.test(String.fromCharCode(node.value))
    ? String.fromCharCode(node.value)
    : `\\x${node.value.toString(16).padStart(2, '0')}`;
}

/** The operations that search a line for the pattern. A group's slots are twice its place in `groups`, and the next. */
export function operationsFor(source: string, flags: string, groups: readonly string[]): Operation {
  if (/[^isu]/.test(flags) || groups.length > MOST_OPERATIONS) throw new Unsupported();
  const builder = new Builder(flags, groups);
  const first = builder.alternatives(patternTree(source, flags).alternatives, { kind: 'match' }, 'certain');
  return first.kind === 'start' ? first.next : builder.run('[^]', 0, Infinity, true, first);
}
