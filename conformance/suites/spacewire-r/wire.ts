import { lengthOf, octetAt, slice } from "../../../machines/octets/hex.js";
import { bodyOf, type ChannelParameters, type End, packetOf } from "../../../machines/spacewire-r/channel.js";
import type { SpwrRxOutput } from "../../../machines/spacewire-r/rx/variables.js";
import type { SpwrTxOutput } from "../../../machines/spacewire-r/tx/variables.js";
import type { Message } from "../../../machines/table/table.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Fields } from "../contract/wire.js";
import { unless } from "../fields.js";
import { serviceFields, serviceLane } from "../reliable/wire.js";

const CARRY_MASN = ["dataAck", "controlAck", "flowControl"];

export function fieldsAt(end: End): (message: Message, parameters: Parameters, isInput?: boolean) => Fields {
  return (message, parameters, isInput) => fields(message, parameters, isInput ? undefined : end);
}

/** In a packet whose `sender` is under test, each thing that can be wrong has a field, as it has a clause. */
function fields(message: Message, parameters: Parameters, sender?: End): Fields {
  if (message.type !== "packet") return serviceFields(message);
  const octets = (message as { packet?: string }).packet?.toLowerCase() ?? "";
  const packet = packetOf(octets);
  if (lengthOf(octets) < 12) return { type: "packet", damage: "too short", octets };
  const {
    txAddress,
    rxAddress,
    txPrefix = "",
    rxPrefix = "",
    secondaryHeader = "",
  } = parameters as Partial<ChannelParameters>;
  const fromTx = sender ? sender === "tx" : packet.destination === rxAddress || packet.source === txAddress;
  const { packetType, first, last } = packet;
  const body = bodyOf({ secondaryHeader }, packet);
  const hasMasn = CARRY_MASN.includes(packetType) && lengthOf(body) === 1;
  const flags = first ? (last ? "whole" : "first") : last ? "last" : "continuation";
  return {
    type: "packet",
    packetType,
    sequence: packet.sequence,
    flags: packetType === "data" ? flags : unless(flags, "whole"),
    masn: hasMasn ? octetAt(body, 0) : undefined,
    data: packetType === "data" ? body : hasMasn ? undefined : unless(body, ""),
    to: fromTx ? "rx" : "tx",
    destination: unless(packet.destination, fromTx ? rxAddress : txAddress),
    source: unless(packet.source, fromTx ? txAddress : rxAddress),
    prefix: unless(packet.prefix, fromTx ? txPrefix : rxPrefix),
    protocolId: unless(packet.protocolId, parameters.protocolId),
    version: unless(packet.version, 1),
    channel: unless(packet.channel, parameters.channel),
    spare: unless(packet.spare, 0),
    secondaryHeaderFlag: unless(packet.hasSecondaryHeader, secondaryHeader !== ""),
    secondaryHeader: packet.hasSecondaryHeader
      ? unless(slice(packet.payload, 0, lengthOf(secondaryHeader)), secondaryHeader)
      : undefined,
    payloadLength: CARRY_MASN.includes(packetType)
      ? unless(lengthOf(body), Number(parameters.flowControl && !fromTx))
      : undefined,
    length: sender && !packet.lengthIsGood ? "not its Payload Length" : undefined,
    damage: !packet.crcIsGood
      ? "wrong CRC"
      : sender || packet.lengthIsGood
        ? undefined
        : "wrong Payload Length",
  };
}

export function lane(output: SpwrTxOutput | SpwrRxOutput): string | undefined {
  if (output.type !== "packet") return serviceLane(output);
  return packetOf(output.packet).packetType === "data" ? "data" : undefined;
}
