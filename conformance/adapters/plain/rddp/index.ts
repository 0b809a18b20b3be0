import { catalogue, type Fault, type Handler, type PlainOptions } from "../adapter.js";
import { limitOf } from "../bounds.js";
import { CUTS } from "../cuts.js";
import { readSettings } from "../settings.js";
import { rddpCornerEntries } from "./corner-faults.js";
import { rddpFaultEntries } from "./faults.js";
import { RddpReceiver } from "./rx.js";
import { type RddpSettings, rddpHandler } from "./tep.js";
import { RddpTransmitter } from "./tx.js";
import type { Protocol } from "./wire.js";

/** `cut` and `window` are no readings of the suite's, which takes any legal choice at any time. */
const EVERY_TEP = {
  secondOpen: ["ignore", "restart"],
  otherDestination: ["discard", "accept"],
  cut: CUTS,
  window: ["largest", "half", "one"],
};

function creator(protocol: Protocol, side: "tx" | "rx", readings: Record<string, string[]> = {}) {
  const machine = `${protocol}-${side}` as const;
  const knownFaults: Record<string, unknown> = {
    ...rddpFaultEntries[machine],
    ...rddpCornerEntries[machine],
  };
  return (options: PlainOptions = {}): Handler => {
    const settings = readSettings(options, { ...EVERY_TEP, ...readings }, knownFaults) as RddpSettings;
    return rddpHandler(machine, options, (reset) =>
      side === "tx"
        ? new RddpTransmitter(protocol, settings, reset, limitOf(options, "maxPendingSdus"))
        : new RddpReceiver(protocol, settings, reset),
    );
  };
}

export const rddpPlain: Record<string, (options: PlainOptions) => Handler> = {
  "grddp-tx": creator("grddp", "tx"),
  "grddp-rx": creator("grddp", "rx"),
  "jrddp-tx": creator("jrddp", "tx", { openRetries: ["reset", "close"] }),
  "jrddp-rx": creator("jrddp", "rx", {
    openInClosing: ["discard", "reopen"],
    repeatedClose: ["keep", "restart"],
  }),
};

export const rddpFaults: Record<string, Fault[]> = Object.fromEntries(
  Object.entries(rddpFaultEntries).map(([machine, entries]) => [machine, catalogue(entries)]),
);
