import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['**/node_modules/**'],
    testTimeout: 90_000,
    hookTimeout: 120_000,
    // Scenario tests mostly wait for git, and share nothing.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    isolate: false,
  },
});
