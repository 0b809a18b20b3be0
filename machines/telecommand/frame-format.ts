import { memo } from "../octets/memo.js";
import { type Candidate, decodeFrame, encodeFrame, FECF, FRAME_HEADER, type Frame } from "./frame.js";
import { decodeUslpFrame, encodeUslpFrame, USLP_HEADER, USLP_VERSION } from "./uslp-frame.js";

/** Which frames a channel has. */
export interface FrameOptions {
  /** Each frame ends in an FECF. */
  readonly fecf: boolean;
  /** They are USLP frames, and not TC Transfer Frames. */
  readonly uslp: boolean;
}

export interface FrameFormat {
  readonly version: number;
  /** In octets: all that comes before the data, and the FECF. */
  readonly header: number;
  readonly fecf: number;
  /** With `length`, the header states that length in place of the true one. */
  encode(frame: Frame, length?: number): string;
  decode(hex: string): Candidate;
}

function tc(fecf: number): FrameFormat {
  return {
    version: 0,
    header: FRAME_HEADER,
    fecf,
    encode: (frame, length) => encodeFrame(frame, length, fecf),
    decode: memo((hex: string) => decodeFrame(hex, fecf)),
  };
}

function uslp(fecf: number): FrameFormat {
  return {
    version: USLP_VERSION,
    header: USLP_HEADER,
    fecf,
    encode: (frame, length) => encodeUslpFrame(frame, length, fecf),
    decode: memo((hex: string) => decodeUslpFrame(hex, fecf)),
  };
}

export const TC_FRAMES = tc(FECF);
const BARE_TC_FRAMES = tc(0);
const USLP_FRAMES = uslp(FECF);
const BARE_USLP_FRAMES = uslp(0);

export function formatOf({ fecf = true, uslp: isUslp = false }: Partial<FrameOptions>): FrameFormat {
  if (isUslp) return fecf ? USLP_FRAMES : BARE_USLP_FRAMES;
  return fecf ? TC_FRAMES : BARE_TC_FRAMES;
}
