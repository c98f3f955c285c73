import type { Config } from '../config/load.ts';
import type { LogName } from '../config/schema.ts';
import { debugLog } from './debug-log/index.ts';
import { devlog } from './devlog/index.ts';
import type { LogFormat } from './format.ts';

export const FORMATS: Record<LogName, (config: Config) => LogFormat> = {
  devlog,
  debugLog,
};
