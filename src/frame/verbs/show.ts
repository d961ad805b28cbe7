import { toOutput, type Displayable, type TableSource } from '../../render/output.js';
import { rowsSource } from '../../render/values.js';
import { checkOptions, wrongArgument } from '../wrong-argument.js';

export interface ShowOptions {
  readonly rows?: number;
  /** The widest a cell may be, or false to cut nothing. */
  readonly truncate?: number | boolean;
}

interface HasTable {
  table(): Promise<TableSource>;
}

export function tableOutput(frame: HasTable, given: ShowOptions | number): Displayable {
  const options = typeof given === 'number' ? { rows: given } : given;
  checkOptions('show', options, ['rows', 'truncate']);
  const { rows, truncate } = options;
  if (rows !== undefined && !(rows >= 0 && Math.floor(rows) === rows))
    throw wrongArgument('show', 'a whole number of rows', rows);
  return {
    async [toOutput]() {
      const source = await frame.table();
      const shown = rows === Infinity ? await source.count() : rows;
      return { kind: 'table', source, rows: shown, truncate: truncate === true ? undefined : truncate };
    },
  };
}

export function schemaOutput(frame: HasTable): Displayable {
  return {
    async [toOutput]() {
      const { schema, zone } = await frame.table();
      const rows = schema.map(({ name, type, unit }) => [name, unit ? `${type} (${unit})` : type]);
      const columns = ['column', 'type'].map((name) => ({ name, type: 'string' as const }));
      return { kind: 'table', source: rowsSource(columns, rows, zone), rows: rows.length };
    },
  };
}
