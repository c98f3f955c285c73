import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const SMOKE = 'test/scenarios/smoke.test.js';
const END_TO_END = ['test/scenarios/**/*.test.js', 'test/compat/**/*.test.js'];
const INSTALLED = '**/node_modules/**';

const project = (name, include, exclude) => ({
  extends: true,
  test: { name, include, exclude: [INSTALLED, ...exclude] },
});

export default defineConfig({
  resolve: {
    alias: { '@secretlint/profiler': fileURLToPath(new URL('scripts/stubs/profiler.js', import.meta.url)) },
  },
  test: {
    server: { deps: { inline: ['@secretlint/core'] } },
    testTimeout: 90_000,
    hookTimeout: 120_000,
    // Scenario tests mostly wait for git, and share nothing.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    isolate: false,
    globalSetup: 'test/support/temp-folder.js',
    // Each file is in one project. `vitest run` runs all, and `vitest run --project quick` the first.
    projects: [
      project('quick', ['test/*.test.js', 'test/!(scenarios|compat)/**/*.test.js', SMOKE], []),
      project('end-to-end', END_TO_END, [SMOKE]),
    ],
  },
});
