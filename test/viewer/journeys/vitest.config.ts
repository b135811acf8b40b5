import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const JOURNEYS = 'test/viewer/journeys/*.journey.ts';
/** `npm test` runs these in Chromium. */
const QUICK = ['test/viewer/runs.test.ts', 'test/viewer/volume-page.test.ts'];

function project(name: string, include: string[]): TestProjectInlineConfiguration {
  // Driven by BiDi, Firefox has been seen to leave a new tab undrawn, once in some hundreds.
  const retry = name === 'firefox' ? 1 : 0;
  return { extends: true, test: { name, include, retry, env: { SHOCKMESH_BROWSER: name } } };
}

export default defineConfig({
  root: fileURLToPath(new URL('../../..', import.meta.url)),
  test: {
    projects: [project('chromium', [JOURNEYS]), project('firefox', [...QUICK, JOURNEYS])],
    testTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
    hookTimeout: 120_000,
    // A browser that draws in software takes two cores.
    maxWorkers: '50%',
  },
});
