import { hexOf, lengthOf } from "../../../machines/octets/hex.js";
import {
  type ChannelParameters,
  type End,
  octetsFrom,
  packetOf,
} from "../../../machines/spacewire-r/channel.js";
import { encodePacket, PACKET_TYPES } from "../../../machines/spacewire-r/packet.js";
import type { Types } from "../../../machines/table/table.js";
import type { Random } from "../../base/random.js";
import type { LinkFormat } from "../contract/families.js";
import { OTHER_PAYLOADS, SHARED_LAYOUT } from "../reliable/families.js";
import { WITH_FEATURES } from "./parameters.js";

/** Every option in use, with a Heartbeat timer that outlasts the retries of a packet. */
export const EVERY_OPTION = {
  ...WITH_FEATURES,
  maxRetries: 1,
  flowControl: true,
  txHeartbeatMs: 3500,
  rxHeartbeatMs: 3500,
};

export function formatWith<T extends Types>(samples: LinkFormat<T>["samples"]): LinkFormat<T> {
  return {
    ...SHARED_LAYOUT,
    samples,
    checks: (octets) => {
      const at = lengthOf(octets) - 2;
      return [{ at, size: 2, free: packetOf(octets).packetType === "data" ? at - 2 : undefined }];
    },
    reshaped: (octets) => {
      const packet = packetOf(octets);
      const changes = [
        ...OTHER_PAYLOADS.map((payload) => ({ payload })),
        ...["", "01", "01".repeat(15)].map((prefix) => ({ prefix })),
        ...[1, 4].map((length) => ({
          hasSecondaryHeader: true,
          payload: "5e".repeat(length) + packet.payload,
        })),
      ];
      return changes.map((change) => encodePacket({ ...packet, ...change }));
    },
  };
}

/** A packet of any type, mostly numbered 0, with or without a payload of one octet. */
export function rawPacket(peer: End, channel: ChannelParameters, random: Random): string {
  const sequence = random.oneIn(6) ? random.near(0) : 0;
  const body = random.oneIn(4) ? hexOf(random.near(channel.window)) : "";
  return octetsFrom(peer, channel, random.of(PACKET_TYPES), sequence, body);
}

export function rawTimer(
  { transmitTimerMs, txHeartbeatMs, rxHeartbeatMs, closeTimerMs }: ChannelParameters,
  random: Random,
): number {
  return (
    random.of([transmitTimerMs, transmitTimerMs, txHeartbeatMs, rxHeartbeatMs, closeTimerMs]) ||
    transmitTimerMs
  );
}
