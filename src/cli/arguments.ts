import { createRequire } from 'node:module';
import { Command, CommanderError, Option } from 'commander';
import type { ReadOptions } from '../ingest/options.js';
import { UsageError } from '../plan/errors.js';
import { parseZone, type Zone } from '../plan/zone.js';
import type { OutputForm } from '../render/print.js';

export interface Flags extends Omit<ReadOptions, 'zone' | 'pattern'> {
  readonly pattern?: string;
  readonly eval?: string[];
  readonly tz?: Zone;
  readonly engine?: string;
  readonly memory?: string;
  readonly output: OutputForm;
  readonly out?: string;
  readonly report?: string;
  readonly param?: Map<string, string>;
  readonly keepGoing?: boolean;
  readonly watch?: boolean;
}

export type Invocation = { readonly flags: Flags } & (
  | { readonly command: 'open'; readonly logs: string[] }
  | { readonly command: 'run' | 'check'; readonly logs: string[]; readonly notebook: string }
  | { readonly command: 'cache'; readonly clear: boolean }
);

const LOGS = 'files, folders, globs, or - for standard input; with none, a synthetic sample';

const EXAMPLES = `
Examples:
  lognb /var/log/nginx/
  lognb access.log -e "logs.filter({ status: 404 }).top('url', 10)"
  lognb run weekly.lognb 'access.log*' --report weekly.html`;

function addParameter(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name, value] = /^([^=]+)=([^]*)$/.exec(text) ?? [];
  if (!name) throw new UsageError(`--param takes NAME=VALUE, as in --param top=10, not '${text}'`);
  return earlier.set(name, value);
}

function describeProgram(choose: (invocation: Invocation) => void): Command {
  const program = new Command('lognb')
    .exitOverride()
    .configureOutput({ outputError() {} })
    .configureHelp({ showGlobalOptions: true })
    .description('Answer questions about server logs, at a TypeScript prompt or from a notebook.')
    .usage('[options] [LOG...]\n       lognb [options] COMMAND')
    .argument('[LOG...]', LOGS)
    .option('-e, --eval <code>', 'run one cell and exit', (code, earlier: string[] = []) => [...earlier, code])
    .option('--format <format>', "a format's name, or the server's LogFormat or log_format text")
    .option('--pattern <regexp>', 'a regular expression; each named group becomes a column')
    .option('--time-format <format>', 'how times are written, where that cannot be detected')
    .option('--encoding <encoding>', "the logs' character encoding, where that cannot be detected")
    .option('--tz <zone>', 'the display zone: an IANA name or an offset', parseZone)
    .option('--strict', 'fail at the first unreadable line')
    .option('--no-cache', 'neither read nor keep a cache')
    .option('--engine <address>', 'run on Apache Spark, at sc://HOST:PORT')
    .option('--memory <size>', 'the most memory that queries may use, such as 2GB')
    .addOption(
      new Option('--output <form>', 'how values are printed')
        .choices(['table', 'json', 'csv', 'markdown'])
        .default('table'),
    )
    .version(createRequire(import.meta.url)('../../package.json').version)
    .addHelpText('after', EXAMPLES)
    .action((logs: string[], flags: Flags) => choose({ command: 'open', logs, flags }));

  const withNotebook = (command: 'run' | 'check', description: string): Command =>
    program
      .command(command)
      .description(description)
      .argument('<NOTEBOOK>', 'a .lognb file')
      .argument('[LOG...]', LOGS)
      .action((notebook: string, logs: string[], flags: Flags) =>
        choose({ command, notebook, logs, flags: { ...program.opts(), ...flags } }),
      );
  withNotebook('run', 'replay a notebook')
    .option('--out <folder>', 'receives every chart as an SVG, and what cells save')
    .option('--report <file>', 'write a report: .html or .md')
    .option('--param <name=value>', "set one of the notebook's parameters", addParameter)
    .option('--keep-going', 'go on after a cell has failed')
    .option('--watch', 'replay whenever the notebook or the logs change');
  withNotebook('check', 'type-check a notebook without running it');

  program
    .command('cache')
    .description('show the cache, or empty it')
    .argument('[clear]')
    .action((action?: string) => {
      if (action !== undefined && action !== 'clear') throw new UsageError('use lognb cache, or lognb cache clear');
      choose({ command: 'cache', clear: action === 'clear', flags: program.opts() });
    });
  return program;
}

function refuseMisuse(invocation: Invocation): void {
  const { command, flags } = invocation;
  if (command !== 'open' && flags.eval) throw new UsageError(`-e cannot be used with lognb ${command}; leave one out`);
  if (command === 'cache') return;
  const notebook = invocation.logs.find((log) => log.endsWith('.lognb'));
  if (notebook) throw new UsageError(`${notebook} is a notebook, not a log; use lognb run ${notebook} [LOG...]`);
  if (flags.watch && invocation.logs.includes('-'))
    throw new UsageError('--watch cannot read standard input again; name a file');
}

/** Undefined where the help or the version was asked for, and has been printed. */
export function parseArguments(args: readonly string[]): Invocation | undefined {
  let invocation: Invocation | undefined;
  try {
    describeProgram((chosen) => refuseMisuse((invocation = chosen))).parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const fault = error.message.replace(/^error: |\.$/g, '').replace('\n(Did', ' (did');
    const ofRun = /^unknown option '(--(?:out|report|param|keep-going|watch))\b/.exec(fault)?.[1];
    if (ofRun) throw new UsageError(`${ofRun} belongs to lognb run NOTEBOOK; see lognb run --help`);
    if (error.exitCode !== 0) throw new UsageError(`${fault}; see lognb --help`);
  }
  return invocation;
}

/** The arguments that read logs as these flags do. */
export function readingArguments({ format, pattern, timeFormat, encoding, tz }: Flags): string[] {
  const values = { format, pattern, 'time-format': timeFormat, encoding, tz: tz?.name };
  return Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, value]));
}
