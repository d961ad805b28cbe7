import { writeFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { Parameters } from '../frame/param.js';
import { makeFolder } from '../ingest/cache/folder.js';
import type { Failure } from '../kernel/failure.js';
import type { Kernel } from '../kernel/kernel.js';
import { withoutSecrets } from '../kernel/secrets.js';
import { LognbError } from '../plan/errors.js';
import { counted } from '../render/numbers.js';
import type { Output } from '../render/output.js';
import { ChartNames } from './chart-names.js';
import type { Notebook } from './file.js';
import { proseOf, type NotebookCell } from './format.js';
import { parametersOf } from './parameters.js';
import { replay } from './replay.js';
import type { Report } from './report/index.js';

export interface RunOptions {
  readonly logs: readonly string[];
  readonly parameters: ReadonlyMap<string, string>;
  readonly keepGoing?: boolean;
  /** The folder for charts, which must be the session's output folder. */
  readonly out?: string;
  readonly report?: string;
}

function makeOutputFolder(folder: string): void {
  try {
    makeFolder(folder);
  } catch (error) {
    throw new LognbError(`cannot make the folder ${folder} (${(error as NodeJS.ErrnoException).code}); choose another`);
  }
}

function addToReport(report: Report, cell: NotebookCell): void {
  const title = withoutSecrets(cell.title);
  if (cell.kind === 'code') report.cell(title || undefined, withoutSecrets(cell.body));
  else report.prose(`${title ? `## ${title}\n\n` : ''}${withoutSecrets(proseOf(cell))}`);
}

/** Replays a notebook in a fresh kernel, and writes its charts and its report. Returns the failures. */
export async function runNotebook(kernel: Kernel, notebook: Notebook, options: RunOptions): Promise<Failure[]> {
  const { printer, session } = kernel;
  const write = (path: string, text: string): Promise<string> =>
    session.writeFile(path, (temporary) => writeFile(temporary, text));
  const parameters = (Parameters.current = parametersOf(notebook, options.parameters));
  parameters.zone = () => session.zone;
  const report =
    options.report === undefined ? undefined : new (await import('./report/index.js')).Report(options.report);
  if (options.out !== undefined) makeOutputFolder(options.out);

  const names = new ChartNames(notebook);
  let current: NotebookCell;
  const keep = async (output: Output): Promise<void> => {
    if (output.kind === 'chart' && options.out !== undefined) {
      const { renderSvg } = await import('../render/picture.js');
      await write(names.next(current), await renderSvg(output));
    }
    await report?.output(output);
  };
  printer.listener = {
    output: keep,
    printed: (text) => report?.printed(withoutSecrets(text)),
    // Where files went is no news to the report's reader.
    notice: (message) => message.startsWith('Saved ') || report?.notice(message),
    error: (text) => report?.error(text),
  };

  const unread = await kernel.start(options.logs);
  if (unread) return [unread];
  const failures = await replay(kernel, notebook, {
    keepGoing: options.keepGoing,
    before(cell) {
      current = cell;
      if (report) addToReport(report, cell);
    },
  });

  if (report) {
    const { summary, zone } = session;
    const facts = { title: parse(notebook.path).name, summary, zone, parameters: parameters.values };
    for (const { path, text } of report.files(facts)) await write(path, text);
    printer.remark(`Wrote ${options.report}.`);
  }
  if (names.count > 0) printer.remark(`Wrote ${counted(names.count, 'chart')} to ${options.out}.`);
  if (failures.length === 0) parameters.refuseUnknown();
  else if (options.keepGoing) printer.remark(`${counted(failures.length, 'cell')} failed.`);
  return failures;
}
