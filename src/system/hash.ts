/** node:crypto takes milliseconds to load, so it is loaded only here, on first use. */
export function createHash(algorithm: 'sha1' | 'sha256') {
  return (require('node:crypto') as typeof import('node:crypto')).createHash(algorithm);
}

/** A name for some texts, in hex digits. */
export function sha256(texts: readonly string[]): string {
  return createHash('sha256').update(texts.join('\0')).digest('hex').slice(0, 32);
}
