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
    ],
  },
});
