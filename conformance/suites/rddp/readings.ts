import type { Receiver, Sender } from "../../../machines/rddp/channel.js";
import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Reading } from "../contract/claims.js";
import type { Script } from "../contract/generation.js";
import { DEADLINE, PARTWAY } from "../waits.js";
import type { Protocol } from "./common.js";

const STATES = { grddp: "6.2", jrddp: "5.2" };
const DESTINATION = { grddp: "5.1.1", jrddp: "4.1.1" };

function secondOpen<T extends Types>(protocol: Protocol, state: string, script: Script<T>): Reading<T> {
  return {
    values: ["ignore", "restart"],
    clause: STATES[protocol],
    meanings: {
      ignore: `An Open directive in ${state} is ignored.`,
      restart: `An Open directive in ${state} starts the opening again.`,
    },
    probes: [{ script }],
  };
}

function otherDestination<T extends Types>(protocol: Protocol, ...scripts: readonly Script<T>[]): Reading<T> {
  return {
    values: ["discard", "accept"],
    clause: DESTINATION[protocol],
    meanings: {
      discard: "A packet with another Destination Address is discarded.",
      accept: "The Destination Address of a packet is not checked.",
    },
    probes: scripts.map((script) => ({ script })),
  };
}

const hasTriesLeft = ({ vars, now }: Snapshot<Sender>): boolean =>
  now < (vars.channel.controlTimerMs ?? vars.transmitTimerMs) * (vars.maxRetries + 1);

const openRetries: Reading<Sender> = {
  values: ["reset", "close"],
  clause: "5.6.9",
  meanings: {
    reset: "An OPEN/RESET that runs out of retries resets the channel, which sends it afresh.",
    close: "An OPEN/RESET that runs out of retries closes the channel.",
  },
  probes: [
    {
      parameters: { maxRetries: 0 },
      script: ["open", { repeat: [DEADLINE], most: 300, while: hasTriesLeft }],
    },
  ],
};

export function senderReadings(protocol: Protocol): Record<string, Reading<Sender>> {
  const opening = ["open", "ACK 0"];
  const ofBoth: Record<string, Reading<Sender>> = {
    secondOpenInEnabled: secondOpen(protocol, "ENABLED", ["open", "open"]),
    secondOpenInOpen: secondOpen(protocol, "OPEN", [...opening, "open"]),
    otherDestination: otherDestination(protocol, ["open", "ACK, destination", DEADLINE]),
  };
  if (protocol === "grddp") return ofBoth;
  const secondOpenInClosing = secondOpen<Sender>(protocol, "CLOSING", [...opening, "close", "open"]);
  return { openRetries, ...ofBoth, secondOpenInClosing };
}

export function receiverReadings(protocol: Protocol): Record<string, Reading<Receiver>> {
  const opening = ["open", "Reset"];
  const closing = [...opening, "Close"];
  const ofBoth: Record<string, Reading<Receiver>> = {
    secondOpenInOpen: secondOpen(protocol, "OPEN", [...opening, "open", "Data expected"]),
    otherDestination: otherDestination(
      protocol,
      ["open", "Reset, destination"],
      [...opening, "Data, destination"],
    ),
  };
  if (protocol === "grddp") return ofBoth;
  return {
    openInClosing: {
      values: ["discard", "reopen"],
      clause: "table 5, 5.5.5, 5.5.13",
      meanings: {
        discard: "An OPEN/RESET that arrives in CLOSING is discarded.",
        reopen: "An OPEN/RESET that arrives in CLOSING opens the channel again.",
      },
      probes: [{ script: [...closing, "Reset"] }],
    },
    repeatedClose: {
      values: ["keep", "restart"],
      clause: "5.1, 5.5.14",
      meanings: {
        keep: "A repeated CLOSE leaves the close timer running.",
        restart: "A repeated CLOSE starts the close timer again.",
      },
      applies: ({ clock }) => clock !== "none",
      probes: [{ script: [...closing, PARTWAY, "Close", DEADLINE, "Close"] }],
    },
    ...ofBoth,
    secondOpenInClosing: secondOpen(protocol, "CLOSING", [...closing, "open", "Reset"]),
  };
}
