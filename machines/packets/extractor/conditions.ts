import { lengthOf } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import { decodeEncapsulationHeader, ENCAPSULATION_VERSION, IDLE_PROTOCOL } from "../encapsulation.js";
import { decodeSpaceHeader, IDLE_APID } from "../space-packet.js";
import { COUNTS, lastCount, type PacketExtractor } from "./variables.js";

const { condition, not } = vocabulary<PacketExtractor>();

/** The length of the first packet, if its version is known and its length field possible. */
export function firstLength(data: string): number | undefined {
  const { version, length } = decodeSpaceHeader(data);
  if (version !== ENCAPSULATION_VERSION) return version === 0 ? length : undefined;
  const encapsulation = decodeEncapsulationHeader(data);
  return encapsulation.length < encapsulation.header ? undefined : encapsulation.length;
}

export const whole = condition("A whole packet comes next", ({ input, math }) =>
  math.atMost(firstLength(input.data) ?? Number.POSITIVE_INFINITY, lengthOf(input.data)),
);
export const damaged = not(whole, "What comes next is cut short, or of an unknown version");
export const spacePacket = condition("Space Packet", (s) => decodeSpaceHeader(s.input.data).version === 0);
export const encapsulationPacket = not(spacePacket, "Encapsulation Packet");
export const idleApid = condition("Idle", (s) => decodeSpaceHeader(s.input.data).apid === IDLE_APID);
export const userApid = not(idleApid, "Not idle");
export const idleProtocol = condition(
  "Idle protocol ID",
  (s) => decodeEncapsulationHeader(s.input.data).protocol === IDLE_PROTOCOL,
);
export const userProtocol = not(idleProtocol, "Another protocol ID");
export const inSequence = condition("First of its APID, or its count follows on", ({ input, vars, math }) => {
  const { apid, count } = decodeSpaceHeader(input.data);
  const last = lastCount(vars, apid);
  return last === undefined || math.mod(last + 1, COUNTS) === count;
});
export const outOfSequence = not(inSequence, "Its count does not follow on");
export const deliversIdle = condition(
  "Reading idlePackets: deliver",
  (s) => s.options.idlePackets === "deliver",
);
