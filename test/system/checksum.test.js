import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checksum } from '../../src/system/checksum.ts';

const anyBytes = fc.uint8Array({ minLength: 1, maxLength: 70 });

test('a flipped bit changes the checksum', () => {
  const property = fc.property(anyBytes, fc.nat(), fc.nat(7), (bytes, at, bit) => {
    const damaged = bytes.with(at % bytes.length, bytes[at % bytes.length] ^ (1 << bit));
    expect(checksum(damaged)).not.toBe(checksum(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('where the bytes lie in memory makes no difference', () => {
  const property = fc.property(anyBytes, fc.nat(7), (bytes, offset) => {
    const moved = Buffer.concat([Buffer.alloc(offset, 1), bytes]).subarray(offset);
    expect(checksum(moved)).toBe(checksum(bytes));
  });
  fc.assert(property, { seed: 2 });
});

test('runs of zeros differ by their length', () => {
  expect(new Set(Array.from({ length: 50 }, (_, length) => checksum(new Uint8Array(length)))).size).toBe(50);
});
