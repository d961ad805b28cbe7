import { LognbError, suggestion } from '../../plan/errors.js';
import type { Repl } from '../repl.js';
import { edit, listCells, load, prose, recover, reset, save } from './cells.js';
import { help } from './help.js';
import { listVariables, open, reload, schema, sql, time, zone } from './logs.js';
import { chart, exportLast, more } from './results.js';

export interface Command {
  /** Its argument, as help shows it and as completion understands it. In brackets, it may be left out. */
  readonly takes?: string;
  readonly summary: string;
  readonly example?: string;
  /** `forced` is set by a `!` after the name, and answers yes to whatever would be asked. */
  run(repl: Repl, argument: string, forced: boolean): unknown;
}

export const commands: Readonly<Record<string, Command>> = {
  help: {
    takes: '[NAME]',
    summary: 'Explain any of these names, with an example.',
    example: 'top',
    run: (repl, name) => help(repl, name, commands),
  },
  schema: {
    takes: '[FRAME]',
    summary: 'Show the columns of logs, or of another frame.',
    example: 'rejects',
    run: schema,
  },
  vars: { summary: 'List your variables.', run: listVariables },
  sql: { takes: 'QUERY', summary: 'Run SQL on logs and rejects.', example: 'select max(size) from logs', run: sql },
  more: { takes: '[ROWS]', summary: 'Show the next rows of the last table.', example: '50', run: more },
  chart: { takes: 'KIND', summary: 'Redraw the last result as a chart of that kind.', example: 'pie', run: chart },
  export: { takes: 'FILE', summary: 'Save the last table or chart.', example: 'top.csv', run: exportLast },
  open: { takes: 'LOG...', summary: 'Read other logs.', example: '/var/log/nginx/', run: open },
  reload: { summary: 'Read the same logs again.', run: reload },
  tz: { takes: '[ZONE]', summary: 'Show or set the display zone.', example: 'Europe/Paris', run: zone },
  time: { takes: '[CODE]', summary: 'Time one cell, or turn timing on or off.', example: 'logs.count()', run: time },
  md: { takes: 'TEXT', summary: 'Add Markdown to the notebook.', example: '# Broken links', run: prose },
  edit: {
    takes: '[CELL]',
    summary: 'Change the last cell, or another, in $EDITOR and run it.',
    example: '3',
    run: edit,
  },
  cells: { summary: 'List the cells so far.', run: listCells },
  load: { takes: 'NOTEBOOK', summary: 'Run a notebook and keep its variables.', example: 'weekly.lognb', run: load },
  save: {
    takes: 'FILE.lognb',
    summary: 'Save the cells that succeeded as a notebook.',
    example: 'weekly.lognb',
    run: save,
  },
  recover: { summary: 'Run the cells that a crash left unsaved.', run: recover },
  reset: { summary: 'Forget all variables and cells; logs stays.', run: reset },
  quit: { summary: 'Leave. So does Ctrl-D.', run: (repl) => (repl.quitting = true) },
};

export async function runCommand(repl: Repl, entry: string): Promise<void> {
  const [, typed, forced, rest] = /^:\s*(\w*)(!?)([^]*)$/.exec(entry)!;
  const names = Object.keys(commands);
  const fitting = names.filter((each) => each.startsWith(typed === 'exit' ? 'quit' : typed || 'help'));
  if (fitting.length !== 1)
    throw new LognbError(`no command ':${typed}'; ${suggestion(typed, fitting.length > 0 ? fitting : names)}`);
  const [name] = fitting;
  const { takes, example, run } = commands[name];
  const argument = rest.replace(/\\\n/g, '\n').trim();
  if (argument && !takes) throw new LognbError(`:${name} takes nothing after it`);
  if (!argument && takes && !takes.startsWith('['))
    throw new LognbError(`:${name} needs ${takes}, as in :${name} ${example}`);
  await run(repl, argument, forced !== '');
}
