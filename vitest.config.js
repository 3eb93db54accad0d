import { defineConfig } from 'vitest/config';

const LONG = 'test/**/*.long.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === 'long' ? { include: [LONG] } : { include: ['test/**/*.test.ts'], exclude: [LONG] }),
    globalSetup: ['test/support/postgres.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Tests run what ships: Node itself loads dist/, untransformed.
    server: { deps: { external: [/\/dist\//] } },
    // Generous, because a time-out here only ends a hang. Speed is measured by the benchmark.
    testTimeout: 180_000 * Number(process.env.FUZZ_TIMES ?? 1),
    hookTimeout: 180_000,
    expect: { requireAssertions: true, poll: { timeout: 90_000, interval: 50 } },
    maxWorkers: 2,
    // A start of Nest makes much short-lived garbage.
    execArgv: ['--max-semi-space-size=64'],
    // Loading Nest once for each worker, not for each file, saves minutes.
    isolate: false,
  },
}));
