import { expect, test } from 'vitest';
import { parseCode } from '../../src/read/lines/code.ts';
import { findFixedLines, isChanged, locate } from '../../src/read/lines/fixed-lines.ts';

const edit = (before, after) => ({ path: 'a.js', before: parseCode(before), after: parseCode(after) });

/** Whether the last step changes the lines of the fix, which is the first step. */
function changesFix(broken, fixed, ...later) {
  const change = edit([fixed, ...later].at(-2), later.at(-1));
  return findFixedLines([edit(broken, fixed)]).some((line) => {
    const span = locate(line, change.before);
    return span !== undefined && isChanged(change, span, [change]);
  });
}

const BROKEN = 'function pay(order) {\n  const body = encode(order);\n  return post(url, body);\n}\n';
const LINE = "  return post(url, body, { key: order.id, mode: 'safe', timeout: 30 });\n";
const FIXED = BROKEN.replace('  return post(url, body);\n', LINE);
const WRAPPED = FIXED.replace(
  LINE,
  '  return post(url, body, {\n    key: order.id,\n    mode: "safe",\n    timeout: 30,\n  })\n',
);
const CHECK = '  if (!user) throw new Missing();\n';
const twoFunctions = (first, second) =>
  `function read(user) {\n${first}  load(user);\n}\nfunction write(user) {\n${second}  store(user);\n}\n`;

test.each([
  ['the line is put back', BROKEN, FIXED, BROKEN],
  ['a number grows a digit', BROKEN, FIXED, FIXED.replace('30', '300')],
  ['the line is commented out', BROKEN, FIXED, FIXED.replace('  return', '  // return')],
  ['something is added to its end', BROKEN, FIXED, FIXED.replace('30 });', '30 }).catch(ignore);')],
  [
    'a part goes after the line was wrapped',
    BROKEN,
    FIXED,
    WRAPPED,
    WRAPPED.replace('    key: order.id,\n', ''),
  ],
  ['a part goes after a rename in the line', BROKEN, FIXED, FIXED.replaceAll('body', 'data'), BROKEN],
  [
    'the right one of two equal lines goes',
    twoFunctions(CHECK, ''),
    twoFunctions(CHECK, CHECK),
    twoFunctions(CHECK, ''),
  ],
])('the lines of a fix are changed when %s', (_, ...versions) => {
  expect(changesFix(...versions)).toBe(true);
});

test.each([
  ['the line is wrapped', BROKEN, FIXED, WRAPPED],
  ['its lines are joined', BROKEN, WRAPPED, FIXED],
  ['another line changes', BROKEN, FIXED, FIXED.replace('encode', 'pack')],
  [
    'an import of the fix changes',
    BROKEN,
    `import { a } from 'b';\n${FIXED}`,
    `import { c } from 'b';\n${FIXED}`,
  ],
  ['a comment of the fix changes', BROKEN, `// Safe now.\n${FIXED}`, `// Still safe.\n${FIXED}`],
  [
    'a brace of the fix changes',
    'a(b);\n',
    'if (ready) {\n  a(b);\n} else {\n}\n',
    'if (ready) {\n  a(b);\n}\n',
  ],
  [
    'a line that the fix only indented changes',
    'a(b);\n',
    'if (ready) {\n  a(b);\n}\n',
    'if (ready) {\n  a(c);\n}\n',
  ],
  ['a line that the fix only wrapped changes', FIXED, `${WRAPPED}close(all);\n`, `${BROKEN}close(all);\n`],
  [
    'the other of two equal lines goes',
    twoFunctions(CHECK, ''),
    twoFunctions(CHECK, CHECK),
    twoFunctions('', CHECK),
  ],
  [
    'an equal line goes after that of the fix',
    twoFunctions(CHECK, ''),
    twoFunctions(CHECK, CHECK),
    twoFunctions(CHECK, ''),
    twoFunctions('', ''),
  ],
])('the lines of a fix are not changed when %s', (_, ...versions) => {
  expect(changesFix(...versions)).toBe(false);
});
