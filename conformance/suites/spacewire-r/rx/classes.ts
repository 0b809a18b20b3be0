import { outstandingUnder } from "../../../../machines/reliable/retransmission.js";
import { packetFrom } from "../../../../machines/spacewire-r/channel.js";
import type { PacketType } from "../../../../machines/spacewire-r/packet.js";
import {
  FLOW_CONTROL,
  type SpwrRx,
  type SpwrRxVariables,
} from "../../../../machines/spacewire-r/rx/variables.js";
import { largest, type Profile } from "../../../profile/profile.js";
import type { InputClass } from "../../contract/generation.js";
import { NUMBERS, segmentFor } from "../../reliable/receiving.js";
import { CORE, SIZES, SWEEP, TRAFFIC } from "../../reliable/sending.js";
import { commonClasses, type Maker, packetClass } from "../common.js";
import { parameters } from "../parameters.js";

type Vars = Readonly<SpwrRxVariables>;
type Numbering = (vars: Vars, pick: number) => number | undefined;

function bare(type: PacketType, number: Numbering): Maker<SpwrRx> {
  return ({ vars }, { pick }) => packetFrom("tx", vars.channel, type, (number(vars, pick) ?? 0) & 0xff);
}

const flowSequence = (vars: Vars): number =>
  outstandingUnder(vars, FLOW_CONTROL)?.sequence ?? vars.lastSequence;
const isLimited = (vars: Vars): boolean => vars.channel.flowControl && vars.room < vars.window;

const READ: InputClass<SpwrRx> = { label: "read", tags: TRAFFIC, weight: 6, make: () => ({ type: "read" }) };

export function classes(profile: Profile): InputClass<SpwrRx>[] {
  const data =
    (number: Numbering, ends: boolean, length?: number): Maker<SpwrRx> =>
    ({ vars }, turn) => {
      const { pick } = turn;
      const sequence = number(vars, pick);
      if (sequence === undefined) return undefined;
      const segment = segmentFor(profile, vars, vars.channel, sequence, {
        ends,
        turn,
        length: length ?? 2 + (pick % 5),
      });
      return (
        segment &&
        packetFrom("tx", vars.channel, "data", sequence & 0xff, segment.data, segment.first, segment.last)
      );
    };
  const expected: Numbering = (vars) => vars.expected;
  const samples = {
    Data: data(expected, true),
    Open: bare("open", () => 0),
    Close: bare("close", () => 0),
    "Flow Control Ack": bare("flowControl", flowSequence),
  };
  const credit = (
    label: string,
    tags: readonly string[],
    weight: number,
    packets: (vars: Vars, pick: number) => number,
  ): InputClass<SpwrRx> => ({
    label,
    tags,
    weight,
    make: ({ vars }, { pick }) => ({ type: "credit", packets: packets(vars, pick) }),
  });
  return [
    ...commonClasses<SpwrRx>(profile, "tx", samples),
    packetClass("Open", CORE, 0.6, samples.Open),
    packetClass<SpwrRx>("first Open", [], 8, (at, turn) =>
      at.state === "ENABLED" ? samples.Open(at, turn) : undefined,
    ),
    packetClass("Close", CORE, 0.5, samples.Close),
    ...[5, 1, 128, 255].flatMap((number, at) => [
      packetClass(
        `Open numbered ${number}`,
        at ? SWEEP : CORE,
        0.05,
        bare("open", () => number),
      ),
      packetClass(
        `Close numbered ${number}`,
        at ? SWEEP : CORE,
        0.05,
        bare("close", () => number),
      ),
    ]),
    ...Object.entries(NUMBERS).flatMap(([name, [tags, weight, number]]) => [
      packetClass(`Data ${name}`, tags, weight, data(number, true)),
      ...(weight > 5
        ? [packetClass(`Data ${name}, to be continued`, tags, weight / 2, data(number, false))]
        : []),
    ]),
    packetClass(
      "Data at the MASN",
      TRAFFIC,
      1,
      data((vars) => (isLimited(vars) && vars.room > 1 ? vars.expected + vars.room - 1 : undefined), true),
    ),
    packetClass(
      "Data above the MASN",
      TRAFFIC,
      1,
      data((vars) => (isLimited(vars) && vars.room > 0 ? vars.expected + vars.room : undefined), true),
    ),
    packetClass(
      "Data again",
      CORE,
      2,
      data((vars) => vars.received.at(-1)?.sequence, true),
    ),
    packetClass("Data of one octet", SWEEP, 1, data(expected, true, 1)),
    packetClass("Data of full length", SIZES, 1, data(expected, true, 65_535)),
    packetClass("Data of full length, to be continued", SIZES, 1, data(expected, false, 65_535)),
    packetClass(
      "Data to fill the window",
      [],
      0,
      data((vars) => vars.expected + vars.received.length + 1, true),
    ),
    packetClass("Flow Control Ack", TRAFFIC, 6, samples["Flow Control Ack"]),
    packetClass(
      "Flow Control Ack with another number",
      CORE,
      1,
      bare("flowControl", (vars) => flowSequence(vars) + 1),
    ),
    profile.with.includes("read") ? READ : { ...READ, tags: [], weight: 0 },
    credit("one credit", TRAFFIC, 6, (_, pick) => 1 + (pick % 3)),
    credit("credit for a window", SWEEP, 2, (vars) => vars.window),
    credit("credit for 300", SWEEP, 0.3, () => 300),
    credit("credit as given", [], 0, (_, pick) =>
      Math.max(1, Math.min(pick, largest(profile, "credit", parameters.credit))),
    ),
  ];
}
