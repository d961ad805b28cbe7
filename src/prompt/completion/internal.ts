import { Expr } from '../../frame/expressions/index.js';
import { Frame } from '../../frame/frame.js';
import { prototypeChain } from './guess.js';

export function isInternal(like: unknown, name: string): boolean {
  const ours = prototypeChain(like).some((link) => link === Frame.prototype || link === Expr.prototype);
  return ours && /^(session|knownSchema|table|plan|derive|call|node|name)$/.test(name);
}
