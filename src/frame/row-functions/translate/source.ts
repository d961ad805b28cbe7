import type { AnyNode } from 'acorn';
import { captureOf } from '../captures.js';
import { excerpt, parseFunction, type FunctionNode, type RowFunction } from '../syntax.js';
import { folding, Untranslatable } from './conditions.js';

/** A function's syntax, and the variables around it. */
export class Source {
  readonly node: FunctionNode;

  constructor(private readonly fn: RowFunction) {
    const node = parseFunction(fn);
    if (!node) throw new Untranslatable('it is a method, or a bound or built-in function');
    this.node = node;
  }

  captured(name: string): unknown {
    const read = captureOf(this.fn, name);
    if (!read) throw new Untranslatable(`it uses '${name}', and only a function written in a cell shows its variables`);
    return folding(read);
  }

  quote(part: AnyNode): string {
    return excerpt(this.fn, part);
  }

  refuse(part: AnyNode, verb = 'uses'): never {
    throw new Untranslatable(`it ${verb} ${this.quote(part)}`);
  }
}
