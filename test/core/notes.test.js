import { expect, test } from 'vitest';
import '../../src/formats/index.ts';
import { isBesideLog, isNotes } from '../../src/core/notes.ts';
import { formatOf, loadWorkspace } from '../../src/core/project.ts';
import { emptyFolder } from '../support/sandbox.js';

const PROSE = '# Tuesday\n\n## Morning\n\nWorked on the parser.\n';
const LOGS = ['devlog', 'debugLog', 'journal', 'simplelog', 'devday', 'memory'];

test.each([
  ['docs/devlog/2026-03-03.md', PROSE, true],
  ['docs/devlog/a.md', '---\ntitle: A\n---\ncommits: three today\n', true],
  ['docs/devlog/a.md', '---\r\ndate: [\r\ncommits: []\r\n---\r\n', false],
  ['docs/devlog/x/2026-03-03-10-15-40-a.md', PROSE, false],
  ['docs/devlog/output.txt', PROSE, true],
  ['docs/devlog.md', '# Dev Log\n\n## 2026-03-03\n\nWorked.\n', true],
  ['docs/devlog.md', '## 2026-03-03\n\n**What I did**\n', false],
  ['DEBUG_LOG.md', PROSE, true],
  ['DEBUG_LOG.md', `${PROSE}\n### DL-001 Crash\n`, false],
  ['docs/logs/2026-03-03.md', PROSE, true],
  ['docs/logs/2026-03-03.md', '---\ntitle: A\n---\n', false],
  ['docs/logs/2026-03-03.md', '## 10:15\n', false],
  ['docs/devlogs/devday_20260303.md', PROSE, true],
  ['docs/devlogs/devday_20260303.md', '# Dev Day Log: 2026-03-04\n', false],
  ['easy-memory/2026-03-03.log', 'Worked.\n', true],
  ['easy-memory/2026-03-03.log', '[ID:a] Worked.\n', false],
])('%s with %j is notes: %s', (path, text, expected) => {
  const folder = emptyFolder();
  folder.write('.loghooksrc.json', JSON.stringify({ logs: LOGS }));
  const workspace = loadWorkspace(folder.dir);
  const format = formatOf(workspace, path);
  expect(format ? isNotes(format, { path, text }) : isBesideLog(workspace, path)).toBe(expected);
});
