import { expect, test } from 'vitest';
import { parseRemote } from '../src/git/forge.ts';

test.each([
  ['https://github.com/o/r.git', 'https://github.com/o/r/commit/'],
  ['https://github.com/o/r/', 'https://github.com/o/r/commit/'],
  ['git@github.com:o/r.git', 'https://github.com/o/r/commit/'],
  ['git@github.com:/o/r.git', 'https://github.com/o/r/commit/'],
  ['git@github.com-work:o/r.git', 'https://github.com/o/r/commit/'],
  ['ssh://git@ssh.github.com:443/o/r.git', 'https://github.com/o/r/commit/'],
  ['git@gitlab.com:group/sub/r.git', 'https://gitlab.com/group/sub/r/-/commit/'],
  ['ssh://git@gitlab.example.com:2222/g/r', 'https://gitlab.example.com/g/r/-/commit/'],
  ['git@bitbucket.org:team/r.git', 'https://bitbucket.org/team/r/commits/'],
  ['https://code.example.com/scm/shop/r.git', 'https://code.example.com/projects/SHOP/repos/r/commits/'],
  ['ssh://git@code.example.com:7999/shop/r.git', 'https://code.example.com/projects/SHOP/repos/r/commits/'],
  ['http://gitea.example.com:3000/o/r.git', 'http://gitea.example.com:3000/o/r/commit/'],
  ['gitea.example.com:o/r', 'https://gitea.example.com/o/r/commit/'],
  ['https://user:secret@github.com/o/r.git', 'https://github.com/o/r/commit/'],
  ['https://secret@github.com/o/r.git?token=secret#secret', 'https://github.com/o/r/commit/'],
  ['user:secret@github.com:o/r.git', 'https://github.com/o/r/commit/'],
])('the commits of %s are at %s', (remote, url) => {
  expect(parseRemote(remote).commitUrl).toBe(url);
});

test.each([
  '',
  '../remote.git',
  '/srv/git/o/r.git',
  'C:/git/o/r.git',
  'C:\\git\\r.git',
  'file:///srv/o/r.git',
  'work:o/r.git',
  'me@example.com:/srv/git/r.git',
  'javascript:alert(1)//a.b/o/r',
  'javascript://example.com/o/r',
  'ext::ssh example.com o/r',
  'https://example.com/o/r"onclick="x',
  'https://sec/ret@example.com/o/r',
  'https://sec/ret/x#y@example.com/o/r',
])('the remote %j has no forge', (remote) => {
  expect(parseRemote(remote)).toBeUndefined();
});
