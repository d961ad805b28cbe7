import { MAX_RECORD_LENGTH, MAX_RECORD_LINES } from './limits.js';
import type { Spanning } from './readers/reader.js';
import type { Sink } from './spec.js';
import { type Entry, joined, type Stage } from './unwrap.js';

/**
 * Joins the lines of records that span several. Where one is never closed, its lines are read one by one. `parts` holds
 * those of the open record.
 */
export function assembling(spanning: Spanning, next: Stage, sink: Sink, parts: Entry[]): Stage {
  let length = 0;

  function close(whole: boolean): void {
    const lines = parts.splice(0);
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
    parts.push(entry);
    length = entry.text.length;
  }

  // The reader must see how an open record began.
  parts.splice(0).forEach(push);
  return {
    push,
    end() {
      while (parts.length > 0) close(!spanning.needsLast);
      next.end();
    },
  };
}
