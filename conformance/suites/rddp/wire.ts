import { z } from "zod";
import type { Channel, RddpParameters, RddpRxOutput, RddpTxOutput } from "../../../machines/rddp/channel.js";
import { decodePacket, packetFrom } from "../../../machines/rddp/packet.js";
import type { Message } from "../../../machines/table/table.js";
import { hex } from "../../base/schema.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Fields, Form } from "../contract/wire.js";
import { maskWithout, unless } from "../fields.js";
import { serviceFields, serviceLane } from "../reliable/wire.js";
import { damageFields, headerFields } from "./sent-fields.js";

type Protocol = Channel["protocol"];

export const urgentMessage = z.object({ data: hex });
export const resetReport = z.object({});

export function fieldsOf(
  protocol: Protocol,
): (message: Message, parameters: Parameters, isInput?: boolean) => Fields {
  return (message, parameters, isInput) => {
    const known = message as RddpRxOutput;
    if (known.type === "urgent") return { type: known.type, data: known.data.toLowerCase() };
    if (known.type === "resetReport") return { type: known.type };
    if (known.type !== "packet") return { ...serviceFields(message), reason: undefined };
    const channel = {
      ...(parameters as Partial<RddpParameters> as RddpParameters),
      protocol,
      reflectedCrc: false,
    };
    const octets = known.packet.toLowerCase();
    const [forward, reflected] = [channel, { ...channel, reflectedCrc: true }].map((format) =>
      decodePacket(format, octets),
    );
    const isReflected = forward?.damage === "wrong CRC" && reflected?.damage !== "wrong CRC";
    const packet = (isReflected ? reflected : forward) as NonNullable<typeof forward>;
    const { kind, first, last } = packet;
    const usual = packetFrom(kind === "ack" ? "rx" : "tx", channel, kind, 0);
    const differences = (
      ["destination", "source", "prefix", "protocolId", "channel", "version", "userBits"] as const
    ).map((name) => [name, unless(packet[name], usual[name])]);
    return {
      type: "packet",
      packetType: kind,
      sequence: kind === "urgent" ? undefined : packet.sequence,
      flags: first ? (last ? undefined : "first") : last ? "last" : "continuation",
      data: unless(packet.data, ""),
      ...Object.fromEntries(differences),
      // An urgent packet's number is free, and with some numbers the two orders give the same CRC.
      crc: isReflected && kind !== "urgent" ? "reflected (see reflectedCrc)" : undefined,
      ...(isInput
        ? { header: unless(packet.header, usual.header), damage: packet.damage }
        : { ...headerFields(protocol, octets, packet, usual), ...damageFields(protocol, octets, packet) }),
    };
  };
}

/** The number of an urgent packet is free, and the CRC changes with it. */
export function formsOf(protocol: Protocol): (fields: Form["fields"]) => Form[] {
  return (fields) => {
    const packet = String(fields.packet ?? "");
    if (!packet || decodePacket({ protocol, reflectedCrc: false }, packet).kind !== "urgent")
      return [{ fields }];
    const crc = protocol === "grddp" ? "00" : "0000";
    return [{ fields, masks: { packet: maskWithout(packet, 7, 1).slice(0, -crc.length) + crc } }];
  };
}

export function laneOf(protocol: Protocol): (output: RddpTxOutput | RddpRxOutput) => string | undefined {
  return (output) => {
    if (output.type === "urgent" || output.type === "resetReport") return output.type;
    if (output.type !== "packet") return serviceLane(output);
    return decodePacket({ protocol, reflectedCrc: false }, output.packet).kind === "data"
      ? "data"
      : undefined;
  };
}
