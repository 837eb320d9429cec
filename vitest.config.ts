import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

const withRealParts = { testTimeout: 120_000, hookTimeout: 600_000 }

export default defineConfig({
  test: {
    env: { LANG: 'C.UTF-8' },
    // System tests often wait for other processes, so even two cores have room for three files.
    maxWorkers: Math.max(3, Math.min(8, availableParallelism() - 1)),
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['{src,web}/**/*.test.ts'], testTimeout: 30_000 },
      },
      {
        extends: true,
        test: {
          name: 'system',
          include: ['test/**/*.test.ts'],
          exclude: ['test/slow/**', '**/node_modules/**'],
          ...withRealParts,
        },
      },
      {
        extends: true,
        test: { name: 'slow', include: ['test/slow/**/*.test.ts'], ...withRealParts },
      },
    ],
  },
})
