const MARKER = /(?<=^<!-- `npm run reference`.*\n)/m;

/** docs/api.md, with everything after its marker written from the entries. */
export function referencePage(page, entries) {
  const sections = entries.map(({ group, signature, summary, example }, index) => {
    const heading = group === entries[index - 1]?.group ? '' : `\n## ${group}\n`;
    const code = signature.includes('`') ? `\`\` ${signature} \`\`` : `\`${signature}\``;
    return `${heading}\n**${code}** ${summary}\n\n\`\`\`ts\n${example}\n\`\`\`\n`;
  });
  return page.split(MARKER)[0] + sections.join('');
}
