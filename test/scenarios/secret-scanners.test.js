import { expect, test } from 'vitest';
import { needs } from '../support/hosts.js';
import { adopt, DL_ANSWERS, plainRepo, template } from '../support/sandbox.js';

const WORK_LOGS = ['journal', 'devlog', 'devday', 'simplelog', 'memory'];
const TOOL_PATH = { env: { PATH: process.env.PATH } };

/** A repository with every kind of file that loghooks writes, all committed. */
const withEveryFile = template(() => {
  const repo = plainRepo();
  // A commit that is dated after the install is listed in the baseline, with its SHA and patch ID.
  repo.commit('feat: dated ahead', undefined, '--date=2090-01-01T00:00:00');
  adopt(repo, '--vendor', '--agents', 'claude,codex,copilot,cursor,gemini');
  for (const primary of WORK_LOGS) {
    repo.configure({ logs: [...WORK_LOGS, 'debugLog'], primary });
    if (primary === 'memory') repo.ok('memory', 'init');
    repo.draft(repo.commit('feat(auth): rotate the api key'));
  }
  repo.commit('fix(api): send the token', { 'src/api/auth.js': 'pay(key);\n' });
  repo.ok('dl', 'add', 'HEAD', ...DL_ANSWERS, '--require', 'pay(key)', '--incident');
  repo.ok('skip', repo.commit('chore: regenerate the api client'), '--reason', 'Generated code only.');
  for (const service of ['github', 'gitlab'])
    repo.write(`${service}.yml`, repo.ok('check', '--print-workflow', service).stdout);
  repo.must('git add -Af && git commit -qm "chore: the rest" --no-verify');
  return repo;
});

function entropy(text) {
  const shares = [...new Set(text)].map((char) => (text.split(char).length - 1) / text.length);
  return -shares.reduce((sum, share) => sum + share * Math.log2(share), 0);
}

/** A model of the scanners' rules that know no vendor, for machines without the scanners. It leaves out their exemptions. */
const RULES = [
  { name: 'detect-secrets, quoted hex', pattern: /["']([0-9a-f]+)["']/gi, limit: 3 },
  { name: 'detect-secrets, quoted base64', pattern: /["']([\w+/\\=-]+)["']/g, limit: 4.5 },
  {
    name: 'gitleaks, generic key',
    pattern:
      /(?:access|api|auth|cred|key|passw|secret|token)[\w \t.-]{0,26}[\s"']{0,3}[=>:,|]+[\s"'`=]{0,5}([\w.=+/-]{10,})(?=[\s"'`;]|$)/gi,
    // The scanner's own limit is 3.5, which a random hash passes only some of the time.
    limit: 3,
  },
];

function alarms(text) {
  return RULES.flatMap(({ name, pattern, limit }) =>
    [...text.matchAll(pattern)]
      .filter(([, value]) => entropy(value) > limit)
      .map(([all]) => `${name}: ${all}`),
  );
}

test("no file that loghooks writes has what the scanners' general rules look for", () => {
  const repo = withEveryFile();
  const paths = repo.git('ls-files', ':!*.tgz').split('\n');
  expect(paths.flatMap((path) => alarms(repo.read(path)).map((alarm) => `${path}: ${alarm}`))).toEqual([]);
});

test('the baseline is plain JSON with whole SHAs, as release 0.1.0 needs', () => {
  const repo = withEveryFile();
  const sha = repo.head(':/dated ahead');
  expect(JSON.parse(repo.read('.loghooks/baseline.json'))).toMatchObject({
    head: sha,
    commits: expect.arrayContaining([expect.objectContaining({ sha })]),
  });
});

test('a guard file with hyphens in its key is still read', () => {
  const repo = withEveryFile();
  const path = repo.git('ls-files', '.debug-log/guards');
  const listed = repo.ok('dl', 'guard').stdout;
  repo.edit(path, (text) => text.replace(/(?<=^key: ).*/m, (hashes) => hashes.replaceAll(' ', '-')));
  expect(repo.status()).toContain(path);
  expect(listed).toContain('DL-001');
  expect(repo.ok('dl', 'guard').stdout).toBe(listed);
});

test('detect-secrets finds nothing', ({ skip }) => {
  needs('detect-secrets', skip);
  expect(JSON.parse(withEveryFile().must('detect-secrets scan --no-verify', TOOL_PATH)).results).toEqual({});
});

test('gitleaks finds nothing', ({ skip }) => {
  needs('gitleaks', skip);
  const { code, out } = withEveryFile().sh('gitleaks detect --verbose', TOOL_PATH);
  expect(code, out).toBe(0);
});
