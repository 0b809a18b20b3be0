import { onTestFinished, vi } from "vitest";
import { CLI, start } from "../../../testing/cli.js";

/** Serves the specification's target on a free loopback port, and gives the port. */
export function ownTarget(profile) {
  const { child, seen } = start([
    process.execPath,
    CLI,
    "adapter",
    "rmap-target",
    "--ssdtp2",
    "0",
    "--profile",
    profile,
  ]);
  onTestFinished(() => void child.kill());
  return vi.waitFor(() => /listening on 127\.0\.0\.1:(\d+)/.exec(seen.stderr)[1], 20_000);
}
