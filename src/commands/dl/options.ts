export const LOG_FLAG = [
  '--log <path>',
  'the log (default: the nearest DEBUG_LOG.md at or above this folder)',
] as const;
