import type { Config } from '../core/config/load.ts';
import type { LogName } from '../core/config/schema.ts';
import type { LogFormat } from '../core/format.ts';
import { debugLog } from './debug-log/index.ts';
import { devday } from './devday/index.ts';
import { devlog } from './devlog/index.ts';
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
