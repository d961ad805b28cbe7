import type * as Regexpp from '@eslint-community/regexpp';
import { patternTree } from '../formats/pattern/ast.js';
import { Unsupported } from './operations.js';

type Node = Regexpp.AST.Element | Regexpp.AST.Pattern;

const MAX_POSITIONS = 200;
const MAX_STATES = 100;
const ASCII = 128;
const STATE_BYTES = 256;
const ACCEPTS = 255;

const codes = Uint8Array.from({ length: ASCII }, (_, code) => code);
const allAscii = String.fromCharCode(...codes);

/** A set of positions, with a bit for each. */
type Positions = bigint;

const only = (position: number): Positions => 1n << BigInt(position);

function listed(positions: Positions): number[] {
  const bits = positions.toString(2);
  return Array.from(bits.matchAll(/1/g), ({ index }) => bits.length - 1 - index);
}

/** Glushkov's construction: a position for each character that the expression matches, and which may follow which. */
class Glushkov {
  /** Position 0 is the start. */
  readonly follow: Positions[] = [0n];
  /** By the source of each distinct character or class. */
  readonly classes = new Map<string, Positions>();

  /** Adds `node` after the positions `ends`, and gives those at which it can end. */
  after(ends: Positions, node: Node): Positions {
    switch (node.type) {
      case 'Group':
      case 'Pattern':
        if (node.type === 'Group' && node.modifiers) throw new Unsupported();
        return node.alternatives
          .map(({ elements }) => elements.reduce((at, next) => this.after(at, next), ends))
          .reduce((all, some) => all | some);
      case 'Quantifier':
        return this.repeat(ends, node);
      case 'Character':
      case 'CharacterSet':
      case 'CharacterClass': {
        const position = only(this.add());
        this.classes.set(node.raw, (this.classes.get(node.raw) ?? 0n) | position);
        this.link(ends, position);
        return position;
      }
      default:
        throw new Unsupported();
    }
  }

  private add(): number {
    if (this.follow.length === MAX_POSITIONS) throw new Unsupported();
    return this.follow.push(0n) - 1;
  }

  private link(ends: Positions, followers: Positions): void {
    for (const end of listed(ends)) this.follow[end] |= followers;
  }

  private repeat(ends: Positions, { min, max, element }: Regexpp.AST.Quantifier): Positions {
    if ((max === Infinity ? min : max) > MAX_POSITIONS) throw new Unsupported();
    for (let count = 0; count < min; count++) ends = this.after(ends, element);
    let all = ends;
    if (max === Infinity) {
      // A position that nothing leads to collects those with which the element can begin.
      const marker = this.add();
      all |= this.after(only(marker), element) & ~only(marker);
      this.link(all, this.follow[marker]);
    } else {
      for (let count = min; count < max; count++) all |= ends = this.after(ends, element);
    }
    return all;
  }
}

function compile(shape: string): Uint8Array {
  const glushkov = new Glushkov();
  const accepting = glushkov.after(only(0), patternTree(shape, ''));
  const matching = Array<Positions>(ASCII).fill(0n);
  for (const [source, positions] of glushkov.classes) {
    for (const { index } of allAscii.matchAll(new RegExp(source, 'gs'))) matching[index] |= positions;
  }
  // Bytes that match at the same positions go the same way.
  const kinds = [...new Set(matching)];
  const kindOf = codes.map((code) => kinds.indexOf(matching[code]));

  const states = [0n, only(0)];
  const numberOf = (state: Positions): number =>
    states.includes(state) ? states.indexOf(state) : states.push(state) - 1;
  const table = new Uint8Array(MAX_STATES * STATE_BYTES);
  for (const [number, state] of states.entries()) {
    if (number === MAX_STATES) throw new Unsupported();
    const candidates = listed(state).reduce((all, position) => all | glushkov.follow[position], 0n);
    const next = kinds.map((kind) => numberOf(candidates & kind));
    table.set(
      kindOf.map((kind) => next[kind]),
      number * STATE_BYTES,
    );
    table[number * STATE_BYTES + ACCEPTS] = Number((state & accepting) !== 0n);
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
