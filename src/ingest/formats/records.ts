import { MAX_RECORD_LENGTH, MAX_RECORD_LINES } from './limits.js';
import type { Spanning } from './readers/reader.js';
import type { Sink } from './spec.js';
import { type Entry, joined, type Stage } from './unwrap.js';

/** Joins the lines of records that span several. Where one is never closed, its lines are read one by one. */
export function assembling(spanning: Spanning, next: Stage, sink: Sink): Stage {
  let parts: Entry[] = [];
  let length = 0;

  function close(whole: boolean): void {
    const lines = parts;
    parts = [];
    // Blank lines after a message are no part of it.
    const count = whole ? lines.findLastIndex(({ text }) => text.trim() !== '') + 1 : 1;
    next.push(joined(lines.slice(0, count), '\n', sink));
    lines.slice(count).forEach(push);
  }

  function push(entry: Entry): void {
    while (parts.length > 0) {
      length += entry.text.length;
      const role = length > MAX_RECORD_LENGTH || parts.length >= MAX_RECORD_LINES ? 'other' : spanning.next(entry.text);
      if (role === 'other') close(!spanning.needsLast);
      else return (parts.push(entry), role === 'last' ? close(true) : undefined);
    }
    if (!spanning.opens(entry.text)) return next.push(entry);
    parts = [entry];
    length = entry.text.length;
  }

  return {
    push,
    end() {
      while (parts.length > 0) close(!spanning.needsLast);
      next.end();
    },
  };
}
