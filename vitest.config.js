import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Many tests run whole studies in child processes; the limit only catches a hang.
  test: { include: ['test/**/*.test.ts'], testTimeout: 240_000, hookTimeout: 240_000, maxWorkers: 2 },
});
