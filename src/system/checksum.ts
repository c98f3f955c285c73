/**
 * 32 bits that tell damaged bytes from whole ones. Every step can be undone, so a change within one group of four
 * bytes always changes the result. It is no defence against someone who can write the file.
 */
export function checksum(bytes: Uint8Array): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, bytes.length >>> 2);
  return mix(mix(bytes.length, words), Int32Array.from(bytes.subarray(words.length * 4))) >>> 0;
}

function mix(seed: number, words: Int32Array): number {
  let sum = seed;
  for (let at = 0; at < words.length; at++) {
    sum = Math.imul(sum ^ (words[at] as number), 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return sum;
}
