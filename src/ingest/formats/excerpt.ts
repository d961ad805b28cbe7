/** The start of a text, in quotes, for a message. */
export function excerpt(text: string, length = 40): string {
  // A cut may leave half a surrogate pair.
  return `'${text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}...` : text}'`;
}
