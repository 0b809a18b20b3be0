import { bodyOf, packetOf, validate } from "../../../../machines/spacewire-r/channel.js";
import type { SpwrTx } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Snapshot, Step } from "../../../../machines/table/step.js";
import { unjudgedPacket } from "../common.js";

function unjudgedMasn({ state, vars }: Snapshot<SpwrTx>, octets: string): string | undefined {
  const kind = validate("rx", vars.channel, octets);
  if (!vars.channel.flowControl || !["controlAck", "dataAck", "flowControl"].includes(kind)) return undefined;
  const masn = Number.parseInt(bodyOf(vars.channel, packetOf(octets)), 16);
  const impossible = "a MASN that no receiver could send";
  if (state === "ENABLED") return kind === "controlAck" && masn > vars.window ? impossible : undefined;
  if (state !== "OPEN") return undefined;
  if (kind === "controlAck") return masn === vars.masn ? undefined : "the MASN in a repeated Control Ack";
  // A retransmitted Flow Control Packet may be a window out of date.
  const isBehind = ((vars.lastSent - masn) & 0xff) <= 2 * vars.window;
  return isBehind || ((masn - vars.lastSent) & 0xff) <= vars.window ? undefined : impossible;
}

export function unjudged(before: Snapshot<SpwrTx>, { input }: Step<SpwrTx>): string | undefined {
  if (input.type === "send" && input.data === "") return "an empty SDU";
  if (input.type !== "packet") return undefined;
  return unjudgedMasn(before, input.packet) ?? unjudgedPacket("rx", before.vars.channel, input);
}
