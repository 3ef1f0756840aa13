import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/harness/global-setup.ts",
    setupFiles: "test/harness/private-home.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
