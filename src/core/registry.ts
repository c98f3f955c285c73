import type { ConfiguredFolder, FormatDefinition, LogFormat } from './format.ts';

let definitions: readonly FormatDefinition[] = [];

/** Called by `formats/index.ts`, so that no shared code has to import a format. */
export function registerFormats(formats: readonly FormatDefinition[]): void {
  definitions = formats;
}

/** Every format, the waivers included. */
export function allDefinitions(): readonly FormatDefinition[] {
  return definitions;
}

/** The formats that `logs` may name. */
export function logDefinitions(): FormatDefinition[] {
  return definitions.filter(({ role }) => role !== 'waiver');
}

/** A format with a project's settings, whether or not the project lists it. */
export function openFormat(project: ConfiguredFolder, name: string): LogFormat {
  const definition = definitions.find((each) => each.name === name);
  if (!definition) throw new Error(`no format is registered as ${name}`);
  return { name, role: definition.role, ...definition.open(project) };
}
