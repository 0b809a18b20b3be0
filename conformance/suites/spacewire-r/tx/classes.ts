import { hexOf } from "../../../../machines/octets/hex.js";
import { dataTimer, windowStart } from "../../../../machines/reliable/send-window.js";
import { packetFrom } from "../../../../machines/spacewire-r/channel.js";
import type { PacketType } from "../../../../machines/spacewire-r/packet.js";
import type { SpwrTx, SpwrTxVariables } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass } from "../../contract/generation.js";
import { ACKS, CORE, SWEEP, sendClasses, TRAFFIC } from "../../reliable/sending.js";
import { commonClasses, type Maker, packetClass } from "../common.js";

type Vars = Readonly<SpwrTxVariables>;
type Masn = (vars: Vars, pick: number) => number;

/** Each is legal for a receiver that has had all that was sent, or all that it has acknowledged. */
const MASNS = {
  "": (vars) => windowStart(vars) + vars.window - 1,
  ", no credit": (vars) => vars.lastSent,
  ", one credit": (vars, pick) => vars.lastSent + 1 + (pick % vars.window),
  ", credit withdrawn": (vars) => windowStart(vars) - 1,
} satisfies Record<string, Masn>;

function fromReceiver(
  type: PacketType,
  number: (vars: Vars, pick: number) => number | undefined,
  masn: Masn,
  needsFlow = false,
): Maker<SpwrTx> {
  return ({ vars }, { pick }) => {
    const sequence = number(vars, pick);
    const { flowControl } = vars.channel;
    if (sequence === undefined || (needsFlow && !flowControl)) return undefined;
    const timer = type === "dataAck" ? dataTimer(sequence & 0xff) : "";
    const after = { ...vars, outstanding: vars.outstanding.filter((packet) => packet.timer !== timer) };
    return packetFrom("rx", vars.channel, type, sequence & 0xff, flowControl ? hexOf(masn(after, pick)) : "");
  };
}

/** The first Control Ack of an opening grants credit from Sequence Number 0; a repeated one must change nothing. */
function controlAck(sequence: number, credit: (vars: Vars) => number, needsFlow = false): Maker<SpwrTx> {
  return (at, turn) =>
    fromReceiver(
      "controlAck",
      () => sequence,
      (vars) => (at.state === "OPEN" ? vars.masn : credit(vars)),
      needsFlow,
    )(at, turn);
}

export function classes(profile: Profile): InputClass<SpwrTx>[] {
  const samples = {
    "Data Ack": fromReceiver("dataAck", windowStart, MASNS[""]),
    "Control Ack": controlAck(0, (vars) => vars.window),
    "Flow Control": fromReceiver("flowControl", () => 0, MASNS[""], true),
  };
  return [
    ...commonClasses<SpwrTx>(profile, "rx", samples),
    ...sendClasses<SpwrTx>(profile, (vars) => vars.channel.maxSduLength),
    packetClass("Control Ack", CORE, 8, samples["Control Ack"]),
    packetClass(
      "Control Ack, one credit",
      CORE,
      1,
      controlAck(0, () => 1, true),
    ),
    packetClass(
      "Control Ack, no credit",
      SWEEP,
      1,
      controlAck(0, () => 0, true),
    ),
    packetClass(
      "Control Ack numbered 1",
      CORE,
      0.5,
      controlAck(1, (vars) => vars.window),
    ),
    ...Object.entries(ACKS).flatMap(([name, [tags, weight, number]]) =>
      Object.entries(MASNS).map(([credit, masn]) => {
        const isUsual = credit === "" || (credit === ", no credit" && tags === TRAFFIC);
        return packetClass(
          `Data Ack ${name}${credit}`,
          isUsual ? tags : SWEEP,
          credit ? weight / 5 : weight,
          fromReceiver("dataAck", number, masn, credit !== ""),
        );
      }),
    ),
    ...Object.entries(MASNS).map(([credit, masn]) =>
      packetClass(
        `Flow Control${credit}`,
        credit === ", credit withdrawn" ? SWEEP : TRAFFIC,
        credit ? 1 : 5,
        fromReceiver("flowControl", (vars) => windowStart(vars) - 1, masn, true),
      ),
    ),
    packetClass(
      "Flow Control numbered as a Data Packet",
      SWEEP,
      1,
      fromReceiver("flowControl", windowStart, MASNS[""], true),
    ),
  ];
}
