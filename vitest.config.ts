import { defineConfig } from 'vitest/config';

// An awkward zone, so that anything that leans on the machine's own zone fails.
const shared = { env: { TZ: 'Pacific/Chatham' }, setupFiles: ['test/support/scratch-cache.ts'] };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...shared,
          name: 'local',
          include: ['test/**/*.test.ts'],
          exclude: ['test/spark/**'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          ...shared,
          name: 'spark',
          // The frame tests expect the same rows here as from the embedded engine.
          include: ['test/spark/**/*.test.ts', 'test/frame/**/*.test.ts'],
          // These are about drawing and statistics, not about the engine.
          exclude: ['test/frame/chart/drawing.test.ts', 'test/frame/spike-rates.test.ts'],
          globalSetup: ['test/spark/support/server.ts'],
          setupFiles: [...shared.setupFiles, 'test/spark/support/use-server.ts'],
          // They share one small cluster.
          maxWorkers: 2,
          sequence: { groupOrder: 1 },
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
