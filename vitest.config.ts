import { defineConfig } from "vitest/config";

// The tour of every screen of the demo, with axe-core, takes too long for every run: `npm run tour`.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "tour" ? "test/**/*.tour.js" : "test/**/*.test.js"],
    globalSetup: "test/support/setup.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Test files share their process, and with it the reference designs that have been read.
    isolate: false,
  },
}));
