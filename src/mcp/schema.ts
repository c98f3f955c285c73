import type { Tool as ToolListing } from '@modelcontextprotocol/sdk/types.js';
import type { Option } from 'commander';
import { loadCallable } from '../cli/call.ts';
import { repeated } from '../cli/define.ts';
import type { Tool } from './tools.ts';

const TEXT = { type: 'string' };
const LIST = { anyOf: [TEXT, { type: 'array', items: TEXT }] };

/** A tool as the client sees it. Its arguments are its command's, so that a new flag needs no change here. */
export async function describeTool({ name, command, description, writes, help }: Tool): Promise<ToolListing> {
  const { operand, options } = await loadCallable(command);
  const properties: Record<string, object> = {};
  if (operand)
    properties[operand.name] = { ...(operand.isList ? LIST : TEXT), description: operand.description };
  for (const option of options)
    properties[option.name()] = {
      ...typeOf(option),
      description: help?.[option.name()] ?? option.description,
    };
  return {
    name,
    description,
    inputSchema: {
      type: 'object',
      properties,
      ...(operand?.isRequired && { required: [operand.name] }),
      additionalProperties: false,
    },
    annotations: {
      readOnlyHint: !writes,
      destructiveHint: false,
      idempotentHint: !writes,
      openWorldHint: false,
    },
  };
}

function typeOf(option: Option): object {
  if (!option.required) return { type: 'boolean' };
  if (option.parseArg === repeated) return LIST;
  return /<(count|number)>/.test(option.flags) ? { type: 'integer', minimum: 0 } : TEXT;
}
