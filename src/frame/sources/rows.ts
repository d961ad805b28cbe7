import { Frame } from '../frame.js';
import { partsOf, storeParts } from '../row-store.js';
import type { Session } from '../session.js';
import { snapshot } from '../snapshot.js';
import { wrongArgument } from '../wrong-argument.js';

/** A frame of the rows as they are now. */
export function frameOf<Row>(session: Session, rows: Iterable<unknown>): Frame<Row> {
  if (!(rows instanceof Object && Symbol.iterator in rows)) throw wrongArgument('frame', 'an array of rows', rows);
  const items = snapshot([...rows]) as unknown[];
  return new Frame(session, () => storeParts(session.runner, partsOf([items]), new Map()));
}
