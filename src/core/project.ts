import { basename, dirname, join } from 'node:path';
import { findRepo, openRepo, type Repo, statePath } from '../git/repo.ts';
import { must, unique } from '../system/collections.ts';
import { exists } from '../system/read-files.ts';
import { runContext, workingFolder } from '../system/run-context.ts';
import { BASELINE_FILE } from './baseline.ts';
import { type Config, loadConfig } from './config/load.ts';
import type { LogFormat } from './format.ts';
import { programSpeller } from './program-name.ts';
import { type LogRecord, NOTES } from './record.ts';
import { allDefinitions, openFormat } from './registry.ts';

/** A folder with logs in it. It need not be a repository. */
export interface Workspace {
  root: string;
  config: Config;
  /** The configured logs, and the waivers. */
  formats: LogFormat[];
  repo: Repo | undefined;
  /** Set for a reader, whose records then include the notes. `foreignLogs` are not kept here, but have files at their paths. */
  readsNotes?: { foreignLogs: LogFormat[] };
}

export interface Project extends Workspace {
  repo: Repo;
}

export const SAVED_CONFIG = 'config.json';

export async function openProject(): Promise<Project> {
  return loadProject(await openRepo());
}

export function loadProject(repo: Repo): Project {
  runContext().spellProgram = programSpeller(repo);
  // A branch from before the install has none of our files, and keeps the settings that the install saw.
  const fallback = exists(join(repo.root, BASELINE_FILE)) ? undefined : statePath(repo, SAVED_CONFIG);
  return { ...withFormats(repo.root, loadConfig(repo.root, fallback)), repo };
}

/** The project, or outside any repository, the current folder. */
export async function openWorkspace(): Promise<Workspace> {
  const repo = await findRepo();
  return repo ? loadProject(repo) : loadWorkspace(workingFolder());
}

/** A folder that is in no repository. */
export function loadWorkspace(folder: string): Workspace {
  runContext().spellProgram = programSpeller(undefined);
  return { ...withFormats(folder, loadConfig(folder)), repo: undefined };
}

export function formatOf({ formats }: Workspace, path: string): LogFormat | undefined {
  return formats.find((format) => format.owns(path));
}

/** What a record does for a commit. Notes do nothing for one, even where they lie at a log's path. */
export function roleOf({ formats }: Workspace, { log }: LogRecord): LogFormat['role'] | 'notes' | undefined {
  return log === NOTES ? 'notes' : formats.find(({ name }) => name === log)?.role;
}

export function primaryFormat(workspace: Workspace): LogFormat {
  return requireFormat(workspace, ({ name }) => name === workspace.config.primary);
}

export function waiverFormat(workspace: Workspace): LogFormat {
  return requireFormat(workspace, ({ role }) => role === 'waiver');
}

/** The formats in use, less the waivers. */
export function logFormats({ formats }: Workspace): LogFormat[] {
  return formats.filter(({ role }) => role !== 'waiver');
}

/** The log for fixes, if the project keeps one. */
export function fixFormat({ formats }: Workspace): LogFormat | undefined {
  return formats.find((format) => format.role === 'fix');
}

/** The root that a log's paths count from. A linked work tree that lacks a local log shares the main one's. */
export function homeOf(workspace: Workspace, format: LogFormat): string {
  const { root } = workspace;
  return format.isLocal && !format.roots.some((path) => exists(join(root, path)))
    ? mainRoot(workspace)
    : root;
}

export function mainRoot({ root, repo }: Workspace): string {
  return repo && repo.gitDir !== repo.commonDir && basename(repo.commonDir) === '.git'
    ? dirname(repo.commonDir)
    : root;
}

export function newRecordsRoot({ writesTo, roots }: LogFormat): string {
  return writesTo ?? must(roots[0]);
}

export function logRoots({ formats }: Workspace): string[] {
  return formats.flatMap((format) => format.roots.map((path) => path || '.'));
}

function withFormats(root: string, config: Config): Omit<Workspace, 'repo'> {
  const waivers = allDefinitions().filter(({ role }) => role === 'waiver');
  const names = unique([...config.logs, ...waivers.map(({ name }) => name)]);
  return { root, config, formats: names.map((name) => openFormat({ root, config }, name)) };
}

function requireFormat({ formats }: Workspace, isWanted: (format: LogFormat) => boolean): LogFormat {
  const format = formats.find(isWanted);
  if (!format) throw new Error('a format that every project has is missing');
  return format;
}
