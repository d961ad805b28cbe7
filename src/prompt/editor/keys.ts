/** Text to insert, or a key by a name such as `enter`, `ctrl-r` or `alt-left`. */
export type Key = { readonly text: string } | { readonly name: string };

const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';

const controls: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\r\n': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
  '\x1f': 'ctrl-_',
};
const byLetter: Readonly<Record<string, string>> = { A: 'up', B: 'down', C: 'right', D: 'left', F: 'end', H: 'home' };
const byNumber: Readonly<Record<string, string>> = { 1: 'home', 3: 'delete', 4: 'end', 7: 'home', 8: 'end' };

/* eslint-disable no-control-regex */
const oneKey = /^(?:\x1b[[O]([0-?]*)([@-~])|\x1b([ -~])|(\x1b(?=[\r\b\x7f]))?(\r\n|[^]))/;
const plainText = /^[^\x00-\x1f\x7f]+/;
const halfASequence = /^\x1b[[O][0-?]*$/;
// Lines that arrive together were not typed: this is a paste on a terminal that does not mark them.
const unmarkedPaste =
  /^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*[\r\n][\r\n\t]*[^\x00-\x1f\x7f][^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$/;
/* eslint-enable no-control-regex */

const pasted = (text: string): Key => ({ text: text.replace(/\r\n?/g, '\n') });

function nameOf([, parameters, final, letter, alt, control]: RegExpExecArray): string {
  if (letter) return `alt-${letter}`;
  if (control) {
    return (alt ? 'alt-' : '') + (controls[control] ?? `ctrl-${String.fromCharCode(control.charCodeAt(0) + 96)}`);
  }
  if (final === 'Z') return 'shift-tab';
  const [number, modifier = '1'] = parameters.split(';');
  // Ctrl and Alt with an arrow mean the same here.
  return (Number(modifier) > 2 ? 'alt-' : '') + ((final === '~' ? byNumber[number] : byLetter[final]) ?? 'unknown');
}

/** Turns what a terminal sends into keys. A paste is one key, however many pieces it comes in. */
export class KeyDecoder {
  #rest = '';

  decode(received: string): Key[] {
    let text = this.#rest + received;
    const keys: Key[] = [];
    if (unmarkedPaste.test(text)) {
      const lines = text.replace(/[\r\n]+$/, '');
      return lines === text ? [pasted(lines)] : [pasted(lines), { name: 'enter' }];
    }
    while (text !== '' && !halfASequence.test(text)) {
      if (text.startsWith(PASTE_START)) {
        const end = text.indexOf(PASTE_END);
        if (end < 0) break;
        keys.push(pasted(text.slice(PASTE_START.length, end)));
        text = text.slice(end + PASTE_END.length);
        continue;
      }
      const typed = plainText.exec(text);
      const match = typed ?? oneKey.exec(text)!;
      keys.push(typed ? { text: typed[0] } : { name: nameOf(match) });
      text = text.slice(match[0].length);
    }
    this.#rest = text;
    return keys;
  }
}
