import type * as Regexpp from '@eslint-community/regexpp';
import { patternTree } from '../formats/pattern/ast.js';
import { Unsupported } from './operations.js';

type Node = Regexpp.AST.Element | Regexpp.AST.Pattern;

const MAX_POSITIONS = 200;
const MAX_STATES = 100;
const ASCII = 128;
const STATE_BYTES = 256;
const ACCEPTS = 255;

const codes = Array.from({ length: ASCII }, (_, code) => code);

/** Glushkov's construction: a position for each character that the expression matches, and which may follow which. */
class Positions {
  /** Position 0 is the start. */
  readonly matches: boolean[][] = [[]];
  readonly follow: Set<number>[] = [new Set()];
  /** The bytes that each distinct character or class matches. */
  readonly classes = new Map<string, boolean[]>();

  /** Adds `node` after the positions `ends`, and gives those at which it can end. */
  after(ends: readonly number[], node: Node): readonly number[] {
    switch (node.type) {
      case 'Group':
      case 'Pattern':
        if (node.type === 'Group' && node.modifiers) throw new Unsupported();
        return [
          ...new Set(
            node.alternatives.flatMap(({ elements }) => elements.reduce((at, next) => this.after(at, next), ends)),
          ),
        ];
      case 'Quantifier':
        return this.repeat(ends, node);
      case 'Character':
      case 'CharacterSet':
      case 'CharacterClass': {
        if (!this.classes.has(node.raw)) {
          const pattern = new RegExp(`^${node.raw}$`, 's');
          this.classes.set(
            node.raw,
            codes.map((code) => pattern.test(String.fromCharCode(code))),
          );
        }
        const position = this.add(this.classes.get(node.raw)!);
        for (const end of ends) this.follow[end].add(position);
        return [position];
      }
      default:
        throw new Unsupported();
    }
  }

  private add(matches: boolean[]): number {
    if (this.follow.push(new Set()) > MAX_POSITIONS) throw new Unsupported();
    return this.matches.push(matches) - 1;
  }

  private repeat(ends: readonly number[], { min, max, element }: Regexpp.AST.Quantifier): readonly number[] {
    if ((max === Infinity ? min : max) > MAX_POSITIONS) throw new Unsupported();
    for (let count = 0; count < min; count++) ends = this.after(ends, element);
    const all = new Set(ends);
    if (max === Infinity) {
      // A position that nothing leads to collects those with which the element can begin.
      const marker = this.add([]);
      for (const end of this.after([marker], element)) if (end !== marker) all.add(end);
      for (const end of all) for (const first of this.follow[marker]) this.follow[end].add(first);
    } else {
      for (let count = min; count < max; count++) for (const end of (ends = this.after(ends, element))) all.add(end);
    }
    return [...all];
  }
}

function compile(shape: string): Uint8Array {
  const positions = new Positions();
  const accepting = positions.after([0], patternTree(shape, ''));
  // Bytes that no class tells apart go the same way as the first of them.
  const kinds = codes.map((code) => [...positions.classes.values()].map((matches) => Number(matches[code])).join(''));
  const firstAlike = kinds.map((kind) => kinds.indexOf(kind));
  const states: number[][] = [[], [0]];
  const numbers = new Map(states.map((state, number) => [state.join(), number]));
  const table = new Uint8Array(MAX_STATES * STATE_BYTES);
  for (const [number, state] of states.entries()) {
    if (number === MAX_STATES) throw new Unsupported();
    const candidates = [...new Set(state.flatMap((position) => [...positions.follow[position]]))].sort();
    for (let code = 0; code < ASCII; code++) {
      if (firstAlike[code] < code) {
        table[number * STATE_BYTES + code] = table[number * STATE_BYTES + firstAlike[code]];
        continue;
      }
      const next = candidates.filter((position) => positions.matches[position][code]);
      const key = next.join();
      if (!numbers.has(key)) numbers.set(key, states.push(next) - 1);
      table[number * STATE_BYTES + code] = numbers.get(key)!;
    }
    table[number * STATE_BYTES + ACCEPTS] = Number(state.some((position) => accepting.includes(position)));
  }
  return table.subarray(0, states.length * STATE_BYTES);
}

const compiled = new Map<string, Uint8Array | undefined>();

/**
 * A table that tells whether a whole ASCII text matches a regular expression, laid out as ../wasm/field.ts says.
 * Undefined for one that is large, or that looks around.
 */
export function automatonFor(shape: string): Uint8Array | undefined {
  try {
    if (!compiled.has(shape)) compiled.set(shape, compile(shape));
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    compiled.set(shape, undefined);
  }
  return compiled.get(shape);
}
