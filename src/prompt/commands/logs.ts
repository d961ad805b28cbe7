import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import { Frame } from '../../frame/frame.js';
import { screenOf } from '../../kernel/screen.js';
import { LognbError } from '../../plan/errors.js';
import { safeText } from '../../render/safe-text.js';
import { padEnd, shorten, textWidth } from '../../render/text-width.js';
import type { Repl } from '../repl.js';
import { literal, pathOf, pathsOf } from './words.js';

export async function schema(repl: Repl, expression: string): Promise<void> {
  const { kernel, lastShown } = repl;
  await repl.attempt(async () => {
    const frame = await kernel.evaluate({
      source: expression || 'logs',
      file: ':schema',
      line: 1,
      folder: process.cwd(),
    });
    if (!(frame instanceof Frame)) throw new LognbError(`${expression} is not a frame; try :schema logs`);
    frame.printSchema();
  });
  // A look at the columns is not a result for :more or :export.
  repl.lastShown = lastShown;
}

export function listVariables({ kernel }: Repl): void {
  const variables = [...kernel.evaluator.scope.declared];
  if (variables.length === 0) return kernel.printer.remark('You have declared no variables.');
  const widest = Math.max(...variables.map(([name]) => textWidth(name)));
  const lines = variables.map(([name, value]) => {
    const brief = inspect(value, {
      depth: 1,
      maxArrayLength: 10,
      maxStringLength: 200,
      breakLength: Infinity,
      compact: true,
    });
    return shorten(`${padEnd(name, widest)}  ${safeText(brief)}`, screenOf(process.stdout).width - 1, '...');
  });
  kernel.printer.print(lines.join('\n'));
}

/** `${…}` is filled in as in a cell, unless one stands inside quotes, as in a search for '${jndi:'. */
export async function sql(repl: Repl, query: string): Promise<void> {
  const isPlain = query.match(/'[^']*'/g)?.some((quoted) => quoted.includes('${')) || /\\(`|$)/.test(query);
  await repl.run(isPlain ? `sql(${literal(query)})` : `sql\`${query.replaceAll('`', '\\`')}\``);
}

export async function open(repl: Repl, argument: string): Promise<void> {
  const paths = existsSync(pathOf(argument)) ? [pathOf(argument)] : pathsOf(argument);
  const { kernel, transcript } = repl;
  if (paths.includes('-')) throw new LognbError('standard input can be read only at the start; run lognb -');
  if (kernel.loading) kernel.session.interrupt();
  // Before any cell these are simply the notebook's logs, which a later run may replace with others.
  if (transcript.succeeded.some(({ kind }) => kind === 'code'))
    await repl.run(`await openLogs(${paths.map(literal).join(', ')})`);
  else if (await repl.attempt(() => kernel.open(paths))) transcript.logs = paths;
}

export async function reload(repl: Repl): Promise<void> {
  const { kernel } = repl;
  const { declared } = kernel.evaluator.scope;
  // A replay needs to know only if this takes the place of the user's own variable.
  if (declared.has('logs') || declared.has('rejects')) await repl.run('await openLogs()');
  else await repl.attempt(() => kernel.reopen());
}

export async function zone(repl: Repl, name: string): Promise<void> {
  const { printer, session } = repl.kernel;
  const succeeded = await repl.attempt(() => name && repl.kernel.setZone(name));
  if (succeeded && name) repl.record({ kind: 'code', text: `setZone(${literal(name)})` });
  if (succeeded) printer.print(`The display zone is ${session.zone.name}.`);
}

export async function time(repl: Repl, code: string): Promise<void> {
  if (code && code !== 'on' && code !== 'off') return void (await repl.run(code, true));
  repl.timing = code ? code === 'on' : !repl.timing;
  repl.kernel.printer.remark(`Timing is ${repl.timing ? 'on' : 'off'}.`);
}
