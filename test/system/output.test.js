import { expect, test } from 'vitest';
import { render, style } from '../../src/system/terminal/output.ts';

test('styles become escape codes, and nothing else does', () => {
  expect(render(style.red('a\x1b[2J\x07\x9b\u202e\rb\n'), true)).toBe('\x1b[31ma�[2J����b\n\x1b[39m');
  expect(render(style.bold('plain'), false)).toBe('plain');
});
