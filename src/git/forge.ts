// The web pages of a repository, worked out from its remote's URL.
import { unique } from '../system/collections.ts';
import { currentBranch } from './refs.ts';
import { askGit, type RepoRoot } from './run.ts';

export interface Forge {
  /** As in "owner/repo". */
  name: string;
  /** A commit's page is at this URL followed by its SHA. It holds no user name, password or query. */
  commitUrl: string;
}

/** Also matches the hosts for SSH on port 443, and the usual aliases for a second account, such as github.com-work. */
const PUBLIC_HOST =
  /^(?:(?:www|ssh|altssh)\.)?(github\.com|gitlab\.com|bitbucket\.org|codeberg\.org)(?:-[\w-]+)?$/;
const BITBUCKET_SERVER_SSH_PORT = '7999';

/** The forge of this branch's remote, or else of origin, or else of any remote that has one. */
export async function findForge(repo: RepoRoot): Promise<Forge | undefined> {
  const [branch, listed] = await Promise.all([currentBranch(repo), askGit(repo, ['remote'])]);
  const remotes = listed ? listed.split('\n') : [];
  const own = branch && (await askGit(repo, ['config', '--get', `branch.${branch}.remote`]));
  for (const name of unique([own || 'origin', 'origin', ...remotes]).filter((each) =>
    remotes.includes(each),
  )) {
    // The first has `insteadOf` applied, which may spell out a short name but may also point at a local mirror.
    const forge =
      parseRemote((await askGit(repo, ['remote', 'get-url', '--', name])) ?? '') ??
      parseRemote((await askGit(repo, ['config', '--get', `remote.${name}.url`])) ?? '');
    if (forge) return forge;
  }
  return undefined;
}

/** Undefined for a local path, and for a URL that is not plainly a host and a repository. */
export function parseRemote(remote: string): Forge | undefined {
  const url = toUrl(remote);
  // An `@` after the host means that an unescaped password was taken for the host and the path.
  if (!url || `${url.pathname}${url.search}${url.hash}`.includes('@')) return undefined;
  const isWeb = url.protocol.startsWith('http');
  const hostname = url.hostname.toLowerCase().replace(PUBLIC_HOST, '$1');
  const name = url.pathname.replace(/^\/+|(?:\.git)?\/*$/g, '');
  // An SSH host with no dot is an alias, which no browser knows.
  if (!/^[\w.-]+$/.test(hostname) || !(isWeb || hostname.includes('.'))) return undefined;
  if (!/^[\w.~%+-]+(?:\/[\w.~%+-]+)+$/.test(name)) return undefined;
  const site = isWeb ? `${url.protocol}//${hostname}${url.port && `:${url.port}`}` : `https://${hostname}`;
  if (hostname === 'bitbucket.org') return { name, commitUrl: `${site}/${name}/commits/` };
  const server = (
    url.port === BITBUCKET_SERVER_SSH_PORT ? /^()([^/]+)\/([^/]+)$/ : /^(.*\/|)scm\/([^/]+)\/([^/]+)$/
  ).exec(name);
  if (server && !hostname.includes('gitlab')) {
    const [, context, project = '', slug] = server;
    const owner = project.startsWith('~') ? `users/${project.slice(1)}` : `projects/${project.toUpperCase()}`;
    return { name: `${project}/${slug}`, commitUrl: `${site}/${context}${owner}/repos/${slug}/commits/` };
  }
  // A host's name seldom tells which forge it runs. GitHub, Gitea and Forgejo share this form, and GitLab redirects it.
  return { name, commitUrl: `${site}/${name}/${hostname.includes('gitlab') ? '-/' : ''}commit/` };
}

/** The forms are those of https://git-scm.com/docs/git-clone#_git_urls */
function toUrl(remote: string): URL | undefined {
  // A longer absolute path than /owner/repo is a folder on a plain server.
  const scp = /^(?:[^/]*@)?([\w.-]{2,}):([^:/].*|\/[^/]+\/[^/]+)$/.exec(remote);
  const text = scp ? `ssh://${scp[1]}/${scp[2]}` : remote;
  return /^(?:https?|ssh|git|git\+ssh|ssh\+git):\/\//i.test(text) && URL.canParse(text)
    ? new URL(text)
    : undefined;
}
