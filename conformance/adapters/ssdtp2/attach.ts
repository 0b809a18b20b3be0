import type { RmapTargetParameters } from "../../../machines/rmap/rmap-target/variables.js";
import { Problem } from "../../base/problem.js";
import { type Profile, pinned } from "../../profile/profile.js";
import { type ProfileText, resolveProfile } from "../../profile/resolve.js";
import type { Connect } from "../../run/link.js";
import { dialler, parseAddress } from "../../run/tcp.js";
import { readProfile } from "../../suites/read-profile.js";
import { type Bridge, characteristicsOf } from "../../suites/rmap/characteristics.js";
import { codeFor } from "../../suites/rmap/commands.js";
import { rmapTarget } from "../../suites/rmap/suite.js";
import type { Suite } from "../../suites/suite.js";
import { BridgeLink } from "./client.js";
import { Wire } from "./wire.js";

export function requireRmap(suite: Suite): void {
  if (suite !== rmapTarget) throw new Problem(`--ssdtp2 is for ${rmapTarget.table.name} only`);
}

function setupOf(profile: Profile): RmapTargetParameters {
  const names = Object.keys(rmapTarget.claims.parameters).filter(
    (name) => name !== "verifyBufferSize" || !profile.without.includes("verifyBuffer"),
  );
  const loose = names.filter((name) => pinned(profile, name) === undefined);
  if (loose.length > 0) {
    throw new Problem(
      `--ssdtp2 writes to the target's memory, so it needs a --profile that names that memory, with one value under parameters for each of: ${loose.join(", ")}`,
    );
  }
  if (codeFor(profile, "write", "verifiedWrite") === undefined)
    throw new Problem(
      "--ssdtp2 needs a target that supports a write command, to set its memory before each test",
    );
  const values = names.map((name) => [name, pinned(profile, name)]);
  return { verifyBufferSize: 0xffffff, ...Object.fromEntries(values) };
}

/** How to reach a target through a bridge, and the profile that keeps the tests safe for it. */
export function throughBridge(
  where: string,
  given: ProfileText,
  paths: Bridge,
  timeoutMs: number,
): { connect: Connect; profile: ProfileText } {
  const characteristics = characteristicsOf(resolveProfile(given));
  const without = [...new Set([...(given.without ?? []), "memoryFault"])];
  const bridge = { ...characteristics.bridge, ...JSON.parse(JSON.stringify(paths)) };
  const text = readProfile(
    rmapTarget,
    // The bridge waits for each reply itself, up to the timeout.
    {
      ...given,
      without,
      restartEachTest: false,
      responseMs: 0,
      characteristics: { ...characteristics, bridge },
    },
    "--ssdtp2",
  );
  const profile = resolveProfile(text);
  const setup = setupOf(profile);
  const dial = dialler(parseAddress(where), timeoutMs);
  const path = characteristicsOf(profile).bridge?.path ?? "";
  return {
    profile: text,
    connect: async () => new BridgeLink(new Wire(await dial(), path), profile, setup, where),
  };
}
