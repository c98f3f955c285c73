import type { Config } from '../config/load.ts';
import type { LogName } from '../config/schema.ts';
import { debugLog } from './debug-log/index.ts';
import { devday } from './devday/index.ts';
import { devlog } from './devlog/index.ts';
import type { LogFormat } from './format.ts';
import { journal } from './journal/index.ts';
import { memory } from './memory/index.ts';
import { simplelog } from './simplelog/index.ts';

export const FORMATS: Record<LogName, (config: Config) => LogFormat> = {
  devlog,
  debugLog,
  journal,
  devday,
  simplelog,
  memory,
};
