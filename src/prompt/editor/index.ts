import type { Kernel } from '../../kernel/kernel.js';
import type { Input } from '../entries.js';
import type { History } from '../history.js';
import { atEnd } from './draft.js';
import { Editing, type Completer } from './editing.js';
import { Keyboard } from './keyboard.js';
import { View } from './view.js';

const MARK_PASTES = '\x1b[?2004h';
const STOP_MARKING_PASTES = '\x1b[?2004l';
const CLEAR_SCREEN = '\x1b[H\x1b[2J';

export interface EditorOptions {
  /** The descriptor to read keys from. */
  readonly terminal: number;
  readonly stream: NodeJS.WriteStream;
  readonly history: History;
  readonly complete: Completer;
}

/** The line editor. */
export class Editor implements Input {
  readonly #keyboard: Keyboard;
  readonly #view: View;
  #reading = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly options: EditorOptions,
  ) {
    this.#view = new View(options.stream);
    this.#keyboard = new Keyboard(options.terminal, kernel.watchdog);
    this.#keyboard.onCtrlC = () => {
      if (!this.#reading) kernel.interrupt();
      return !this.#reading;
    };
    this.#keyboard.start();
    options.stream.on('resize', () => kernel.printer.redraw());
    process.on('exit', () => this.#reading && options.stream.write(`${STOP_MARKING_PASTES}\r\n`));
  }

  read(prompt: string): Promise<string | undefined> {
    const { history, complete } = this.options;
    return this.#edit(prompt, new Editing(history.newestFirst, complete));
  }

  async confirm(question: string): Promise<boolean> {
    this.options.stream.write(`${question}\r\n`);
    const answer = await this.#edit('[y/N] ', new Editing([], () => ({ start: 0, choices: [] })));
    return /^\s*y(es)?\s*$/i.test(answer ?? '');
  }

  /** Resolves to an empty text after Ctrl-C, and to undefined after Ctrl-D. */
  async #edit(prompt: string, editing: Editing): Promise<string | undefined> {
    const { printer } = this.kernel;
    const leave = (suffix = ''): void => {
      this.#setReading(false);
      this.#view.leave({ prompt, draft: atEnd(editing.draft.text.trimEnd() + suffix) });
      printer.useFooter();
    };
    const enter = (): void => {
      this.#setReading(true);
      printer.useFooter({
        erase: () => this.#view.erase(),
        draw: (status) => this.#view.draw({ ...editing.scene(prompt), status }),
      });
    };

    for (enter(); ; this.#keyboard.hasKeys || printer.redraw()) {
      const key = await this.#keyboard.next();
      const name = 'name' in key ? key.name : '';
      const { text } = editing.draft;
      if (name === 'ctrl-c') {
        leave('^C');
        if (text === '') this.#interruptOrHint();
        return '';
      } else if (name === 'ctrl-d' && text === '') {
        leave();
        return undefined;
      } else if (name === 'ctrl-l') {
        this.#view.erase();
        this.options.stream.write(CLEAR_SCREEN);
      } else if (name === 'ctrl-z' && process.platform !== 'win32') {
        leave();
        await this.lend(() => process.kill(0, 'SIGTSTP'));
        enter();
      } else if (editing.press(key)) {
        leave();
        return editing.draft.text;
      }
    }
  }

  async lend(use: (terminal: number) => unknown): Promise<void> {
    await this.#keyboard.stop();
    try {
      await use(this.options.terminal);
    } finally {
      this.#keyboard.start();
    }
  }

  close(): Promise<void> {
    return this.#keyboard.stop();
  }

  #interruptOrHint(): void {
    if (!this.kernel.loading) this.kernel.printer.remark('To leave, press Ctrl-D or type :quit.');
    this.kernel.interrupt();
  }

  #setReading(reading: boolean): void {
    this.#reading = reading;
    this.options.stream.write(reading ? MARK_PASTES : STOP_MARKING_PASTES);
  }
}
