import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: { '@secretlint/profiler': fileURLToPath(new URL('scripts/stubs/profiler.js', import.meta.url)) },
  },
  test: {
    server: { deps: { inline: ['@secretlint/core'] } },
    include: ['test/**/*.test.js'],
    exclude: ['**/node_modules/**'],
    testTimeout: 90_000,
    hookTimeout: 120_000,
    // Scenario tests mostly wait for git, and share nothing.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    isolate: false,
  },
});
