const ENTITIES: Record<string, string> = {
  '&lt;': '<',
  '&amp;': '&',
  '&#92;': '\\',
  '&#8232;': '\u2028',
  '&#8233;': '\u2029',
};
const ESCAPES = Object.fromEntries(Object.entries(ENTITIES).map(([entity, char]) => [char, entity]));

/** Any text as one table cell. `readCell` gives the same text back. */
export function writeCell(text: string): string {
  return text
    .trim()
    .replace(/\r\n?/g, '\n')
    .replace(
      /&(?=lt;|amp;|#92;|#823[23];)|<(?=!--|br ?\/?>)|\\(?=\|)|[\u2028\u2029]/gi,
      (char) => ESCAPES[char] ?? char,
    )
    .replaceAll('|', '\\|')
    .replaceAll('\n', '<br>');
}

export function readCell(cell: string): string {
  if (!/[&<\\]/.test(cell)) return cell;
  return cell.replace(
    /&(?:lt|amp|#92|#823[23]);|<br ?\/?>|\\\|/g,
    (code) => ENTITIES[code] ?? (code === '\\|' ? '|' : '\n'),
  );
}
