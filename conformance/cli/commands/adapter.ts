import type { AddressInfo } from "node:net";
import { Command } from "commander";
import { requireRmap } from "../../adapters/ssdtp2/attach.js";
import { serveBridge } from "../../adapters/ssdtp2/server.js";
import { Model } from "../../model/model.js";
import { resolveProfile } from "../../profile/resolve.js";
import { printable } from "../../report/escape.js";
import { messageText } from "../../report/words.js";
import { serve } from "../../run/serve.js";
import { specification } from "../../run/specification.js";
import { parseAddress } from "../../run/tcp.js";
import { suiteNamed } from "../../suites/registry.js";
import { profileFrom } from "../attach.js";
import { machineArgument } from "../options.js";

async function run(machine: string, flags: { profile?: string; ssdtp2?: string }): Promise<void> {
  const suite = suiteNamed(machine);
  const profile = profileFrom(suite, flags.profile) ?? {};
  const handle = specification(suite, profile);
  if (flags.ssdtp2 === undefined) return serve(handle, process.stdin, process.stdout);
  requireRmap(suite);
  const { parameters } = new Model(suite, resolveProfile(profile)).root();
  handle({ in: "reset", ...parameters });
  const log = (text: string): void => console.error(printable(text));
  const server = await serveBridge(handle, parseAddress(flags.ssdtp2), log);
  const { address, port } = server.address() as AddressInfo;
  log(`listening on ${address}:${port} as ${messageText({ type: machine, ...parameters })}`);
}

export const adapterCommand: Command = new Command("adapter")
  .description("the specification itself, as an adapter on standard input and output")
  .addArgument(machineArgument())
  .option("--profile <file>", "the profile to claim and follow, readings included")
  .option(
    "--ssdtp2 <[host:]port>",
    "serve an RMAP target as a SpaceWire bridge does; the host is loopback if left out",
  )
  .action(run);
