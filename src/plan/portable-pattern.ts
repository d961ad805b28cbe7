import { createRequire } from 'node:module';
import type * as Regexpp from '@eslint-community/regexpp';
import type { AST } from '@eslint-community/regexpp';

type Range = readonly [from: number, to: number];

const LAST_CODE_POINT = 0x10ffff;
const rangesIn = (pairs: string): Range[] =>
  [...pairs.matchAll(/[^]{2}/g)].map(([pair]) => [pair.charCodeAt(0), pair.charCodeAt(1)]);

const lineEnds = rangesIn('\n\n\r\r\u2028\u2029');
const sets = {
  digit: rangesIn('09'),
  word: rangesIn('09AZ__az'),
  space: rangesIn('\t\r  \xa0\xa0\u1680\u1680\u2000\u200a\u2028\u2029\u202f\u202f\u205f\u205f\u3000\u3000\ufeff\ufeff'),
};

class NotPortable extends Error {}

const regexpp = (): typeof Regexpp => createRequire(import.meta.url)('@eslint-community/regexpp') as typeof Regexpp;

/** An entry for each capturing group, in order: its name, if it has one. */
export function groupNames(regexp: RegExp): (string | null)[] {
  const names: (string | null)[] = [];
  regexpp().visitRegExpAST(regexpp().parseRegExpLiteral(regexp), {
    onCapturingGroupEnter: ({ name }) => names.push(name),
  });
  return names;
}

/**
 * A pattern that RE2 and Java both read as JavaScript reads `regexp`, or undefined where there is none. It has one
 * capturing group, `group`, if that is given. Engines match whole code points, as JavaScript does under the `u` flag.
 */
export function portablePattern(regexp: RegExp, group?: number): string | undefined {
  if (/[mvy]/.test(regexp.flags) || (regexp.ignoreCase && regexp.unicode)) return undefined;
  try {
    const pattern = new Translation(regexp, group).alternatives(regexpp().parseRegExpLiteral(regexp).pattern, 1);
    return group === 0 ? `(${pattern})` : pattern;
  } catch (failure) {
    if (failure instanceof NotPortable) return undefined;
    throw failure;
  }
}

class Translation {
  private groupsSeen = 0;

  constructor(
    private readonly regexp: RegExp,
    private readonly wanted: number | undefined,
  ) {}

  /** `repeats` is how often the quantifiers around this part may repeat it, counting `*` and `+` as twice. */
  alternatives(parent: { alternatives: AST.Alternative[] }, repeats: number): string {
    return parent.alternatives
      .map(({ elements }) => elements.map((one) => this.element(one, repeats)).join(''))
      .join('|');
  }

  private element(node: AST.Element, repeats: number): string {
    switch (node.type) {
      case 'Assertion':
        if (node.kind === 'start') return '^';
        if (node.kind === 'end') return '\\z';
        throw new NotPortable();
      case 'Group':
        return `(?:${this.alternatives(node, repeats)})`;
      case 'CapturingGroup': {
        const captures = ++this.groupsSeen === this.wanted;
        // JavaScript forgets a repeated group's capture on each round; the others keep it.
        if (captures && repeats > 1) throw new NotPortable();
        return `(${captures ? '' : '?:'}${this.alternatives(node, repeats)})`;
      }
      case 'Quantifier': {
        const { min, max, element, greedy } = node;
        const total = repeats * (max === Infinity ? Math.max(min, 2) : max);
        // RE2 counts to 1000, Java's stack overflows on long repeats of a group, and each treats empty rounds its own way.
        const isGroup = element.type === 'Group' || element.type === 'CapturingGroup';
        if (total > 1000 || matchesEmpty(element) || (isGroup && max === Infinity)) throw new NotPortable();
        const bounds = max === Infinity ? `{${min},}` : `{${min},${max}}`;
        const short = { '{0,}': '*', '{1,}': '+', '{0,1}': '?' }[bounds] ?? bounds;
        return `${this.element(element, total)}${short}${greedy ? '' : '?'}`;
      }
      default:
        return classText(this.ranges(node));
    }
  }

  private ranges(node: AST.Node): Range[] {
    switch (node.type) {
      case 'Character':
        return this.withBothCases([node.value, node.value]);
      case 'CharacterClassRange':
        return this.withBothCases([node.min.value, node.max.value]);
      case 'CharacterClass': {
        const listed = node.elements.flatMap((element) => this.ranges(element));
        return node.negate ? complement(listed) : listed;
      }
      case 'CharacterSet':
        if (node.kind === 'any') return complement(this.regexp.dotAll ? [] : lineEnds);
        if (node.kind === 'property') throw new NotPortable();
        return node.negate ? complement(sets[node.kind]) : sets[node.kind];
      default:
        throw new NotPortable();
    }
  }

  private withBothCases([from, to]: Range): Range[] {
    const isSurrogate = (point: number): boolean => point >= 0xd800 && point <= 0xdfff;
    if (isSurrogate(from) || isSurrogate(to)) throw new NotPortable();
    if (!this.regexp.ignoreCase) return [[from, to]];
    if (to > 0x7f) throw new NotPortable();
    const otherCase = (first: number, shift: number): Range => [
      Math.max(from, first) + shift,
      Math.min(to, first + 25) + shift,
    ];
    return [[from, to] as Range, otherCase(0x41, 32), otherCase(0x61, -32)].filter(([low, high]) => low <= high);
  }
}

function matchesEmpty(node: AST.Element): boolean {
  if (node.type === 'Quantifier') return node.min === 0 || matchesEmpty(node.element);
  if (node.type !== 'Group' && node.type !== 'CapturingGroup') return node.type === 'Assertion';
  return node.alternatives.some(({ elements }) => elements.every(matchesEmpty));
}

function complement(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

function pointText(point: number): string {
  const character = String.fromCodePoint(point);
  if (/[\w /"=:,;%@!]/.test(character)) return character;
  return point > 0x20 && point < 0x7f ? `\\${character}` : `\\x{${point.toString(16)}}`;
}

function classText(ranges: readonly Range[]): string {
  if (ranges.length === 0) throw new NotPortable();
  if (ranges.length === 1 && ranges[0][0] === ranges[0][1]) return pointText(ranges[0][0]);
  const list = (parts: readonly Range[]): string =>
    parts.map(([from, to]) => (from === to ? pointText(from) : `${pointText(from)}-${pointText(to)}`)).join('');
  const excluded = complement(ranges);
  return excluded.length > 0 && excluded.length < ranges.length ? `[^${list(excluded)}]` : `[${list(ranges)}]`;
}
