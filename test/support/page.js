import { DOUBLE_CHARGE, installedRepo, template } from './sandbox.js';

/** Writes the page beside the repository, and returns its data. */
export function pageData(repo, ...args) {
  repo.ok('report', ...args, '--html', '../page.html');
  return JSON.parse(/id="data">(.*?)<\/script>/s.exec(repo.read('../page.html'))[1]);
}

/** One of each kind of record, and a commit with none. The tag `fixed` is on the fix's log commit. */
export const memoryRepo = template(() => {
  const repo = installedRepo();
  repo.commit('feat(api): pay', { 'src/pay.js': 'send(order);\n' });
  repo.ok('draft', '--title', 'Take payments', '--motivation', 'The café asked for cards.');
  repo.commit('fix: double charge', { 'src/pay.js': 'send(order, key);\n' });
  repo.ok('dl', 'add', ...DOUBLE_CHARGE);
  repo.git('tag', 'fixed');
  repo.commit('chore: regenerate');
  repo.ok('skip', '--reason', 'Generated code only');
  repo.commit('chore: vendor\n\nDevlog-Skip: Copied from upstream');
  repo.commit('feat: unexplained', {
    'docs/adr/0001-queues.md': '# Use queues\n\nMail must not hold up a request.\n',
    'src/queue.js': '1\n',
  });
  return repo;
});
