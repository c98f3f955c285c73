// Stands in for the MCP SDK's validator, which its server creates at once and uses only for elicitation.
export class AjvJsonSchemaValidator {}
