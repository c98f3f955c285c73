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
  /^(?:agents|claude)\.md$|^(?:\.config\/|\.)?lefthook\.\w+$|(?:^|\/)loghooks\.(?:sh|mdc|ya?ml)$|\.before-loghooks\/|\/(?:pre|post|commit|prepare|applypatch)-[a-z-]+(?:\.legacy)?$/i;

/** The commits that hold nothing but what `install` wrote, with manifests and lockfiles. */
export async function findSetupCommits(project: Project, commits: readonly Commit[]): Promise<Set<Commit>> {
  const agentFiles = allAgentFiles();
  const linked = once(() => linkTargets(project.root, ['AGENTS.md', ...agentFiles]));
  const isShared = (path: string) =>
    SHARED_FILES.test(path) ||
    agentFiles.includes(path) ||
    (/(?:\.mdc?|rules|\.json|\.toml)$/i.test(path) && linked().includes(path));
  const fitting = commits.filter((commit) =>
    pathsOf(commit).every(
      (path) =>
        isOwnPath(project, path) ||
        isVendoredCode(path) ||
        YARN_FILES.test(path) ||
        MANIFESTS.test(basename(path)) ||
        isNodeLockfile(path) ||
        isShared(path),
    ),
  );
  const candidates: Commit[] = [];
  for (const commit of fitting) if (!(await changesVendoredCode(project, commit))) candidates.push(commit);
  const blobs = await readBlobs(
    project,
    candidates.flatMap(({ changes }) => changes.filter(({ path }) => !isVendoredCode(path)).flatMap(blobsOf)),
  );
  const mentions = (id?: string) =>
    (id &&
      blobs
        .get(id)
        ?.bytes.toString('latin1')
        .match(/loghooks/g)?.length) ||
    0;
  // A commit of manifests alone is ordinary work, unless it is what brings loghooks in.
  const addsLoghooks = (commit: Commit) =>
    commit.changes.some(({ path, blob, parentBlobs }) =>
      isOwnPath(project, path) || isVendoredCode(path)
        ? parentBlobs.length === 0 && (CONFIG_FILES.includes(path) || /^\.loghooks\/[^/]+$/.test(path))
        : mentions(blob) > mentions(parentBlobs[0]),
    );
  return new Set(candidates.filter(addsLoghooks));
}

/** Only the first tarball is set-up. The history decides, since a later one has another name, and may come after a removal. */
async function changesVendoredCode(project: Project, commit: Commit): Promise<boolean> {
  return pathsOf(commit).some(isVendoredCode) && wasEverChanged(project, commit.parents, [TARBALLS]);
}
