import { defineConfig } from "vitest/config";

const peers = "conformance/**/*.peers.test.ts";

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["{machines,conformance}/**/*.test.ts"],
          exclude: [peers],
          testTimeout: 180_000,
          maxWorkers: 2,
        },
      },
      { test: { name: "peers", include: [peers], testTimeout: 900_000, hookTimeout: 900_000 } },
    ],
  },
});
