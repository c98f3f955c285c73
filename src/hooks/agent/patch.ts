import type { FileUse, Replacement } from './edits.ts';

export function isPatch(value: unknown): value is string {
  return typeof value === 'string' && /^\*\*\* Begin Patch\s*$/m.test(value);
}

/** Reads the input of the `apply_patch` tool: https://github.com/openai/codex/tree/main/codex-rs/apply-patch */
export function readPatch(patch: string): FileUse[] {
  const files: FileUse[] = [];
  let hunk: Replacement | undefined;
  let below: string | undefined;
  for (const line of patch.split(/\r?\n/)) {
    const [, action, path] = /^\*\*\* (Add|Update|Delete) File: (.+)/.exec(line) ?? [];
    if (path)
      files.push({ path: path.trim(), content: action === 'Update' ? undefined : '', replacements: [] });
    const file = files.at(-1);
    if (line.startsWith('*** End Patch')) break;
    if (!file) continue;
    if (line.startsWith('***') || line.startsWith('@@')) {
      hunk = undefined;
      below = line.startsWith('@@') ? line.slice(2).trim() : undefined;
      continue;
    }
    const text = `${line.slice(1)}\n`;
    if (file.content !== undefined) {
      if (line.startsWith('+')) file.content += text;
      continue;
    }
    if (!hunk) {
      hunk = { old: '', next: '', below };
      file.replacements.push(hunk);
    }
    if (!line.startsWith('+')) hunk.old += text;
    if (!line.startsWith('-')) hunk.next += text;
  }
  return files;
}
