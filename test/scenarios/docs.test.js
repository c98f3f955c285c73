import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, installedRepo, PROJECT } from '../support/sandbox.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(PROJECT, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);
const examples = (page) => blocks(page, 'sh').filter((code) => code.startsWith('loghooks '));

test.each(PAGES.filter((page) => examples(page).length > 0))('the examples in %s run', (page) => {
  const repo = installedRepo();
  repo.commit('fix(api): stop double charge', { 'src/api/pay.ts': '1\n' });
  expect(repo.must(`set -e; loghooks() { node ${CLI} "$@"; }\n${examples(page).join('')}`)).not.toBe('');
});

test.each(['docs/config.md', 'docs/fix-detection.md', 'docs/first-week.md'])(
  'the config in %s is valid',
  (page) => {
    const repo = installedRepo();
    repo.write('.loghooksrc.json', blocks(page, 'json')[0]);
    repo.ok('status');
  },
);

test('every command is documented and has an example, and every config key is documented', () => {
  const repo = installedRepo();
  const walk = (path) => {
    const help = repo.ok(...path, '--help').stdout;
    expect(help).toMatch(/\nExample:\n {2}loghooks /);
    // Every section of the help but those of the options and the example lists commands.
    const sections = help.match(/^(?!Options|Example)\S.*:\n(?: {2}.*\n)+/gm) ?? [];
    const names = (sections.join('').match(/(?<=^ {2})[a-z]+/gm) ?? []).filter((name) => name !== 'help');
    return names.length > 0 ? names.flatMap((name) => walk([...path, name])) : [path.join(' ')];
  };
  const commands = walk([]);
  expect(commands).toEqual(expect.arrayContaining(['install', 'dl add', 'memory write']));
  for (const command of commands) expect(read('docs/commands.md')).toContain(`\`${command}`);
  const keys = ({ properties }) =>
    Object.entries(properties).flatMap(([key, value]) =>
      value.properties ? keys(value).map((inner) => `${key}.${inner}`) : [key],
    );
  for (const key of keys(JSON.parse(read('dist/schema.json'))).slice(1))
    expect(read('docs/config.md')).toContain(`\`${key}\``);
});

test('links between the pages lead somewhere', () => {
  for (const page of PAGES) {
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]+)(?:#([^)]+))?\)/g)) {
      const target = join(dirname(page), path);
      expect(existsSync(join(PROJECT, target)), `${page}: ${path}`).toBe(true);
      if (anchor) expect(read(target).toLowerCase()).toContain(`# ${anchor.replaceAll('-', ' ')}\n`);
    }
  }
});
