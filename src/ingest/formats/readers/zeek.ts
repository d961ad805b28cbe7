import { zeekTargets } from '../definitions/zeek.js';
import { MAX_COLUMNS } from '../limits.js';
import { type Row, TOO_MANY_COLUMNS } from '../row.js';
import type { ZeekSyntax } from '../spec.js';
import { fieldsWriter } from './layout.js';
import type { Reader } from './reader.js';

/** Zeek quotes nothing. It escapes a separator, a leading `#` and text that equals one of its marks for no value. */
export function zeekReader({ separator, absent, isHttp }: ZeekSyntax, row: Row): Reader {
  const { state } = row;
  let write: ReturnType<typeof fieldsWriter> | undefined;

  function writerFor(fields: readonly string[]): typeof write {
    const targets = zeekTargets(fields, isHttp);
    const added = targets.filter(({ column }) => !row.has(column));
    return row.columns.length + added.length > MAX_COLUMNS ? undefined : fieldsWriter(targets, row);
  }

  return {
    read(text) {
      const cells = text.split(separator, MAX_COLUMNS + 2);
      if (cells[0] === '#fields') [state.fields, write] = [cells.slice(1), undefined];
      if (text.startsWith('#')) return false;
      const { fields } = state;
      if (!fields) row.problem = 'no #fields line above it names its fields';
      else if (cells.length < fields.length) row.problem = `the line ends before the field ${fields[cells.length]}`;
      else if (cells.length > fields.length)
        row.problem = `it has more fields than #fields, which ends at ${fields.at(-1)}`;
      else if ((write ??= writerFor(fields))) write(cells.map((cell) => (absent.includes(cell) ? '' : cell)));
      else row.problem = TOO_MANY_COLUMNS;
      return true;
    },
  };
}
