import { defineConfig } from "vitest/config";

const peers = "conformance/**/*.peers.test.ts";
const browser = "conformance/**/*.browser.test.ts";

export default defineConfig({
  test: {
    projects: [
      { test: { name: "browser", include: [browser], testTimeout: 120_000, hookTimeout: 120_000 } },
      {
        test: {
          name: "unit",
          include: ["{machines,conformance}/**/*.test.ts"],
          exclude: [peers, browser],
          testTimeout: 180_000,
          maxWorkers: 2,
          // Long runs import the build, which is several times faster than transformed source.
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      {
        test: {
          name: "peers",
          include: [peers],
          globalSetup: "conformance/testing/python.ts",
          testTimeout: 900_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
