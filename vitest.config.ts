import { defineConfig } from "vitest/config";

const peers = "conformance/**/*.peers.test.ts";
const browser = "conformance/**/*.browser.test.ts";
const slow = "conformance/**/*.slow.test.ts";
/** These start no process and need no build. */
const quick = [
  "machines/**/*.test.ts",
  "conformance/{run,diagnose,certify,report}/*.test.ts",
  "conformance/adapters/plain/plain.test.ts",
];
const others = [peers, browser, slow];

// Long runs import the build, which is several times faster than transformed source.
const built = { maxWorkers: 2, server: { deps: { external: [/\/dist\//] } } };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "quick",
          include: quick,
          exclude: others,
          testTimeout: 60_000,
          maxWorkers: 2,
          isolate: false,
        },
      },
      {
        test: {
          name: "unit",
          include: ["conformance/**/*.test.ts"],
          exclude: [...quick, ...others],
          testTimeout: 180_000,
          ...built,
        },
      },
      { test: { name: "slow", include: [slow], testTimeout: 900_000, ...built } },
      { test: { name: "browser", include: [browser], testTimeout: 120_000, hookTimeout: 120_000 } },
      {
        test: {
          name: "peers",
          include: [peers],
          globalSetup: "conformance/testing/python.ts",
          testTimeout: 1_800_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
