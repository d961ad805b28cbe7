import type { Screen } from '../render/terminal/screen.js';

const WIDTH_OF_A_PIPE = 120;

/** Whether a stream is a terminal on which the cursor can be moved. */
export function canRedraw(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

/** What a stream can show just now. */
export function screenOf(stream: NodeJS.WriteStream): Screen {
  const { NO_COLOR, FORCE_COLOR, COLUMNS, LC_ALL, LC_CTYPE, LANG } = process.env;
  return {
    width: stream.columns || (Number(COLUMNS) >= 1 ? Math.floor(Number(COLUMNS)) : WIDTH_OF_A_PIPE),
    color: !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : canRedraw(stream)),
    unicode: process.platform === 'win32' || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || ''),
  };
}
