import { expect, test } from 'vitest';
import { pathMatcher } from '../../src/core/path-match.ts';
import { parseTrace } from '../../src/formats/debug-log/traces.ts';

const present = ['src/index.ts', 'src/api/pay.ts'];
const fits = (listed, target) =>
  pathMatcher([typeof target === 'string' ? { path: target } : target], (path) => present.includes(path))(
    listed,
  )[0];

test.each([
  ['./src/api/pay.ts:42', 'src/api/pay.ts'],
  ['app/src/.../Sync.kt', 'app/src/main/java/Sync.kt'],
  ['app/…/Sync.kt', 'app/Sync.kt'],
  ['src/api/*.ts', 'src/api/pay.ts'],
  ['src/api/', 'src/api/deep/pay.ts'],
  ['src/api/pay.ts', 'src'],
  ['Sync.kt', 'app/Sync.kt'],
  ['api/index.ts', 'src/api/index.ts'],
  ['src/api/pay.ts', { path: 'pay', isFragment: true }],
  ['src/index.ts', { path: 'srv/app/src/index.js', isLoose: true }],
  ['app/src/.../Sync.kt', { path: 'com/shop/Sync.kt', isLoose: true }],
])('%s fits %j', (listed, target) => {
  expect(fits(listed, target)?.reason).toMatch(/\w/);
});

test.each([
  ['src/jobs/index.ts', 'src/api/index.ts'],
  ['index.ts', 'src/index.ts'],
  ['.../index.ts', 'src/index.ts'],
  ['src/index.ts', 'packages/a/src/index.ts'],
  ['src/api/pay.ts', 'test/pay.ts'],
  ['src/api', 'src/apiary/bee.ts'],
  ['app/src/.../Sync.kt', 'app/src/main/AutoSync.kt'],
  ['app/src/.../Sync.kt', 'lib/src/Sync.kt'],
  ['src/jobs/index.ts', { path: 'srv/api/index.js', isLoose: true }],
])('%s does not fit %j', (listed, target) => {
  expect(fits(listed, target)).toBeUndefined();
});

test.each([
  [
    'Error: x\n    at pay (/repo/src/pay.ts:3:9)\n    at async file:///srv/run.mjs:1:1\n    at x (/repo/node_modules/a/b.js:1:1)\n    at y (node:internal/x:1:1)',
    ['src/pay.ts', 'srv/run.mjs'],
  ],
  [
    'pay@http://localhost:3000/src/pay.js?t=1:3:9\n    at C:\\app\\src\\b.js:1:1',
    ['src/pay.js', 'C:/app/src/b.js'],
  ],
  [
    'Traceback:\n  File "/srv/main.py", line 3, in <module>\n  File "/usr/lib/python3.11/json.py", line 1\n  File "worker/tasks.py", line 9, in run',
    ['worker/tasks.py', 'srv/main.py'],
  ],
  [
    '\tat com.shop.Sync$run$1.invoke(Sync.kt:12)\n\tat java.base/java.lang.Thread.run(Thread.java:833)\n\tat com.shop.App.<init>(App.java:3)',
    ['com/shop/Sync.kt', 'com/shop/App.java'],
  ],
])('a trace gives its own files, the throwing frame first', (trace, paths) => {
  expect(parseTrace(trace, '/repo').map(({ path }) => path)).toEqual(paths);
});
