import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Finding } from '../../core/setup.ts';
import type { Repo } from '../../git/repo.ts';
import { inGitShell } from '../../git/run.ts';
import { groupBy, isObject, must } from '../../system/collections.ts';
import { command, shellQuote } from '../../system/command.ts';
import { exists, readJsonIfValid, withSlashes } from '../../system/read-files.ts';
import { fill } from '../../system/text.ts';
import { isOlder, VERSION } from '../../system/version.ts';
import { remove } from '../../system/write-files.ts';
import { findHooksOff, OFF_SWITCHES } from '../hooks-off.ts';
import { detectHosts } from '../hosts/detect.ts';
import type { HookFault, Host } from '../hosts/host.ts';
import { FAULT_MESSAGES } from '../hosts/host.ts';
import { locateInstall } from '../package-json.ts';
import { rememberedNode } from '../runtime.ts';
import type { HookName } from '../shims.ts';
import { HOOKS } from '../shims.ts';
import { type CheckResult, errorFinding, repairCommand, warningFinding } from './finding.ts';

const PROBE_ARGUMENTS: Record<string, string[]> = { 'pre-push': ['origin', '.'], 'post-rewrite': ['amend'] };
const PROBE_TIMEOUT_MS = 20_000;

/** Executes each hook, since a hook that reads well may still not run. */
export async function checkHooks(repo: Repo): Promise<CheckResult> {
  const { host } = await detectHosts(await locateInstall(repo));
  const probes = await Promise.all(
    HOOKS.map(async (hook) => ({ hook, ...(await probeHook(repo, host, hook)) })),
  );
  const repair = repairCommand(repo);
  const findings: Finding[] = [];
  const faults = probes.filter((probe) => 'kind' in probe);
  for (const group of groupBy(faults, ({ kind, detail }) => `${kind} ${detail}`).values()) {
    const { kind, detail = '' } = must(group[0]);
    const names = group.map(({ hook }) => hook).join(', ');
    const message = `${names}: the hook ${fill(FAULT_MESSAGES[kind], { detail })}.`;
    findings.push(errorFinding('hooks', message, repair));
  }
  const node = rememberedNode(repo);
  if (node && !exists(node)) {
    const message = `The hooks use ${node} when Node is not on PATH, and that file is gone. They may fail in a graphical git client.`;
    findings.push(warningFinding('node', message, repair));
  }
  const old = probes.filter((probe) => 'version' in probe).find(({ version }) => isOlder(version, VERSION));
  if (old) {
    const message = `The hooks run loghooks ${old.version}, from ${old.program}, which is older than this one (${VERSION}).`;
    const remedy = /node_modules|vendored/.test(old.program)
      ? repairCommand(repo, 'install --vendor')
      : repair;
    findings.push(warningFinding('version', message, remedy));
  }
  const off = await findHooksOff(repo);
  if (off)
    findings.push(
      warningFinding('hooks', off.cause, off.variable ? `unset ${off.variable}` : command('check')),
    );
  const healthy = `${HOOKS.join(', ')} run, through ${host.name}, on Node ${process.versions.node}`;
  return { healthy, findings };
}

type ProbeResult = { version: string; program: string } | HookFault;

/** Executes a hook as git would, and sees whether loghooks answers. The user's own hooks are not run. */
async function probeHook(repo: Repo, host: Host, hook: HookName): Promise<ProbeResult> {
  // A file that is known not to be ours is not executed: it could be anything.
  const fault = host.findFault(hook);
  if (fault) return fault;
  const folder = mkdtempSync(join(tmpdir(), 'loghooks-'));
  try {
    const answerFile = join(folder, 'answer');
    // A variable that turns the hooks off in this shell gets a finding of its own.
    const env = {
      LOGHOOKS_PROBE: answerFile,
      ...Object.fromEntries(OFF_SWITCHES.map(({ variable, on }) => [variable, on])),
    };
    const options = { cwd: repo.root, env, input: '', all: true, reject: false, timeout: PROBE_TIMEOUT_MS };
    let output = '';
    for (const call of host.probeCommands(hook, PROBE_ARGUMENTS[hook] ?? [])) {
      const script = call.map((word) => shellQuote(withSlashes(word))).join(' ');
      output = (await execa('git', inGitShell(script), options)).all ?? '';
      const answer = readJsonIfValid(answerFile);
      if (isObject(answer)) return { version: String(answer.version), program: String(answer.program) };
      // Only an older lefthook's refusal of our flags is a reason to try the next command.
      if (!/unknown flag|flag provided but not defined/.test(output)) break;
    }
    // Installed shims have no other way to say why. This only picks the words to quote, and decides nothing.
    const quote = /could not run: (.*)/.exec(output)?.[1] ?? output.trim().split('\n')[0];
    return { kind: 'noAnswer', detail: quote ? ` (${quote.replace(/\.$/, '')})` : '' };
  } finally {
    remove(folder);
  }
}
