import type { Output } from "../../plain/adapter.js";
import { fecf } from "../fecf.js";
import type { Frame, FrameType } from "./types.js";

export interface Address {
  scid: number;
  vcid: number;
  map: number;
}

const TC_FLAGS: Record<FrameType, number> = { AD: 0, BD: 0x2000, BC: 0x3000 };
const USLP_FLAGS: Record<FrameType, number> = { AD: 0, BD: 0x88, BC: 0xc0 };
// Adapter protocol, "Frames": only an AD frame has to have a count of one octet.
const USLP_COUNT_LENGTH: Record<FrameType, number> = { AD: 1, BD: 4, BC: 0 };

/** `serial` counts the frames sent so far. */
export function tcFrame(frame: Frame, address: Address, serial: number): Output {
  // ECSS 7.6.2 passes parameters and 6.4 builds the frame; the adapter protocol takes either.
  if (serial % 3 === 1) {
    const parts: Output = { type: "transmit", frameType: frame.type, data: frame.data.toUpperCase() };
    if (frame.type === "AD") parts.ns = frame.ns;
    return parts;
  }
  const length = frame.data.length / 2 + 7;
  const octets = Buffer.alloc(length);
  octets.writeUInt16BE(TC_FLAGS[frame.type] | address.scid, 0);
  octets.writeUInt16BE((address.vcid << 10) | (length - 1), 2);
  octets[4] = frame.ns;
  octets.write(frame.data, 5, "hex");
  octets.writeUInt16BE(fecf(octets.subarray(0, -2)), length - 2);
  return { type: "transmit", frame: octets.toString("hex").toUpperCase() };
}

export function uslpFrame(frame: Frame, address: Address, serial: number): Output {
  const countLength = USLP_COUNT_LENGTH[frame.type];
  // Adapter protocol, "Frames": it rules out an OCF only in the frames that Linkproof makes.
  const ocf = frame.type === "BD" ? "0100c000" : "";
  const length = 8 + countLength + (frame.data.length + ocf.length) / 2;
  const octets = Buffer.alloc(length);
  // Adapter protocol, "Frames": the source-or-destination bit is free.
  const destination = (serial & 1) << 11;
  const identifiers = (address.scid << 12) | destination | (address.vcid << 5) | (address.map << 1);
  octets.writeUInt32BE(0xc0000000 + identifiers, 0);
  octets.writeUInt16BE(length - 1, 4);
  octets[6] = USLP_FLAGS[frame.type] | countLength;
  if (frame.type === "AD") octets[7] = frame.ns;
  if (frame.type === "BD") octets.writeUInt32BE(0xfedc0000 + (serial & 0xffff), 7);
  // Adapter protocol, "Frames": the protocol identifier of a data frame is free.
  octets[7 + countLength] = frame.type === "BC" ? 0xe1 : 0xe5;
  octets.write(frame.data + ocf, 8 + countLength, "hex");
  return { type: "transmit", frame: octets.toString("hex") };
}
