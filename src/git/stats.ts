import { asInput, git, type RepoRoot } from './run.ts';

export interface FileStat {
  /** The old path and the new one for a rename, and otherwise one. */
  paths: string[];
  /** Lines added plus lines removed. Infinity for a binary file. */
  lines: number;
}

export interface CommitStat {
  /** As `Name <email>`. */
  committer: string;
  /** Whether it changes only regular files, and the mode of none. */
  isContentOnly: boolean;
  files: FileStat[];
}

const FLAGS = ['--stdin', '--root', '-r', '-z', '-M', '--raw', '--numstat', '--ignore-submodules=none'];

/** Who committed each commit and how much it changes, with one process. https://git-scm.com/docs/diff-format */
export async function readStats(repo: RepoRoot, shas: readonly string[]): Promise<Map<string, CommitStat>> {
  const stats = new Map<string, CommitStat>();
  if (shas.length === 0) return stats;
  const args = ['--no-replace-objects', 'diff-tree', ...FLAGS, '--format=%H %cn <%ce>'];
  const fields = (await git(repo, args, { input: asInput(shas) })).split('\0');
  let stat: CommitStat = { committer: '', isContentOnly: true, files: [] };
  let at = 0;
  const take = (count: number) => Array.from({ length: count }, () => fields[at++] ?? '');
  while (at < fields.length) {
    const field = (fields[at++] ?? '').trimStart();
    const [, sha, committer = ''] = /^([0-9a-f]{40,64}) (.*)/s.exec(field) ?? [];
    const [, added, removed, path] = /^([\d-]+)\t([\d-]+)\t(.*)/s.exec(field) ?? [];
    if (sha) {
      stat = { committer, isContentOnly: true, files: [] };
      stats.set(sha, stat);
    } else if (added) {
      const lines = added === '-' ? Number.POSITIVE_INFINITY : Number(added) + Number(removed);
      stat.files.push({ paths: path ? [path] : take(2), lines });
    } else if (field.startsWith(':')) {
      stat.isContentOnly &&= /^:(?:(100\d+) (?:\1|000000)|000000 100\d+) /.test(field);
      take(/ R\d+$/.test(field) ? 2 : 1);
    }
  }
  return stats;
}
