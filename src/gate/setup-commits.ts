import { basename } from 'node:path';
import { allAgentFiles } from '../core/agent-files.ts';
import { CONFIG_FILES } from '../core/config/find.ts';
import { isOwnPath } from '../core/log-commit.ts';
import type { Project } from '../core/project.ts';
import { isVendoredCode, TARBALLS } from '../core/vendored.ts';
import { blobsOf, type Commit, pathsOf } from '../git/commits.ts';
import { wasEverChanged } from '../git/history.ts';
import { readBlobs } from '../git/objects.ts';
import { once } from '../system/collections.ts';
import { linkTargets } from '../system/read-files.ts';
import { isNodeLockfile } from './trivia/paths.ts';

const MANIFESTS = /^(?:package\.json|pnpm-workspace\.yaml|\.gitignore)$/;

/** What Yarn writes in a project that commits its packages. */
const YARN_FILES =
  /(?:^|\/)(?:\.pnp\.(?:cjs|loader\.mjs)|\.yarn\/(?:install-state\.gz|cache\/(?:\.gitignore|loghooks-[^/]+\.zip)))$/;

/** Other tools' files, into which loghooks writes a part. */
const SHARED_FILES =
  /^(?:agents|claude)\.md$|^(?:\.config\/|\.)?lefthook\.\w+$|(?:^|\/)loghooks\.(?:sh|mdc|ya?ml)$|\/\.gitattributes$|\.before-loghooks\/|\/(?:pre|post|commit|prepare|applypatch)-[a-z-]+(?:\.legacy)?$/i;

/** Where the commands that `install` gives simple-git-hooks point. */
export const HOOK_SCRIPTS = '.loghooks/hooks/';

/** The commits that hold nothing but what `install` wrote, with manifests and lockfiles. */
export async function findSetupCommits(project: Project, commits: readonly Commit[]): Promise<Set<Commit>> {
  const agentFiles = allAgentFiles();
  const linked = once(() => linkTargets(project.root, ['AGENTS.md', ...agentFiles]));
  const isShared = (path: string) =>
    SHARED_FILES.test(path) ||
    agentFiles.includes(path) ||
    (/(?:\.mdc?|rules|\.json|\.toml)$/i.test(path) && linked().includes(path));
  const isKnown = (path: string) =>
    isOwnPath(project, path) ||
    isVendoredCode(path) ||
    YARN_FILES.test(path) ||
    MANIFESTS.test(basename(path)) ||
    isNodeLockfile(path) ||
    isShared(path);
  // The config of simple-git-hooks may have any name. It is the file that begins to call the scripts added with it.
  const addsHookScripts = ({ changes }: Commit) =>
    changes.some(({ path, parentBlobs }) => path.startsWith(HOOK_SCRIPTS) && parentBlobs.length === 0);
  const fitting = commits.filter((commit) => pathsOf(commit).every(isKnown) || addsHookScripts(commit));
  const candidates: Commit[] = [];
  for (const commit of fitting) if (!(await changesVendoredCode(project, commit))) candidates.push(commit);
  const blobs = await readBlobs(
    project,
    candidates.flatMap(({ changes }) => changes.filter(({ path }) => !isVendoredCode(path)).flatMap(blobsOf)),
  );
  const mentions = (id?: string, text = 'loghooks') =>
    ((id && blobs.get(id)?.bytes.toString('latin1')) || '').split(text).length - 1;
  const isOnlySetup = ({ changes }: Commit) =>
    changes.every(
      ({ path, blob, parentBlobs }) =>
        isKnown(path) || mentions(blob, HOOK_SCRIPTS) > mentions(parentBlobs[0], HOOK_SCRIPTS),
    );
  // A commit of manifests alone is ordinary work, unless it is what brings loghooks in.
  const addsLoghooks = (commit: Commit) =>
    commit.changes.some(({ path, blob, parentBlobs }) =>
      isOwnPath(project, path) || isVendoredCode(path)
        ? parentBlobs.length === 0 && (CONFIG_FILES.includes(path) || /^\.loghooks\/[^/]+$/.test(path))
        : mentions(blob) > mentions(parentBlobs[0]),
    );
  return new Set(candidates.filter(isOnlySetup).filter(addsLoghooks));
}

/** Only the first tarball is set-up. The history decides, since a later one has another name, and may come after a removal. */
async function changesVendoredCode(project: Project, commit: Commit): Promise<boolean> {
  return pathsOf(commit).some(isVendoredCode) && wasEverChanged(project, commit.parents, [TARBALLS]);
}
