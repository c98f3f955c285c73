import { registerFormats } from '../core/registry.ts';
import { debugLog } from './debug-log/index.ts';
import { devday } from './devday/index.ts';
import { devlog } from './devlog/index.ts';
import { journal } from './journal/index.ts';
import { memory } from './memory/index.ts';
import { simplelog } from './simplelog/index.ts';
import { waiver } from './waiver/index.ts';

registerFormats([devlog, debugLog, journal, devday, simplelog, memory, waiver]);
