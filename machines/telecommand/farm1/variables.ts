import type { Edition } from "../frame.js";
import type { FrameOptions } from "../frame-format.js";

/** What one FARM-1 is set up with. */
export interface Farm1Parameters {
  /** Spacecraft Identifier. */
  readonly scid: number;
  /** Virtual Channel Identifier. */
  readonly vcid: number;
  /** FARM_Positive_Window_Width, PW. */
  readonly positiveWidth: number;
  /** FARM_Negative_Window_Width, NW. */
  readonly negativeWidth: number;
}

/** The edition, readings and features that a FARM-1 follows. */
export interface Farm1Options extends FrameOptions {
  /** The two editions give FARM-1 the same table. */
  readonly edition: Edition;
  /** The Wait_Flag on going from Wait to Lockout. */
  readonly waitInLockout: "kept" | "cleared";
  /** An AD or BD frame without data, which only `ecss` forbids. */
  readonly emptyFrame: "discard" | "accept";
  /** One back-end buffer serves both services (7.5.4). */
  readonly singleBuffer: boolean;
}

/** A candidate frame in hex, news of the back-end buffer, or the time to report. */
export type Farm1Input =
  | { readonly type: "frame"; readonly frame: string }
  | { readonly type: "buffer"; readonly free: boolean }
  | { readonly type: "report" };

/** An FDU Arrived Indication or a CLCW, in hex. */
export type Farm1Output =
  | { readonly type: "deliver"; readonly data: string; readonly aborted?: boolean }
  | { readonly type: "clcw"; readonly clcw: string };

export interface Farm1Variables extends Farm1Parameters {
  vr: number;
  lockoutFlag: boolean;
  waitFlag: boolean;
  retransmitFlag: boolean;
  /** Only the two bits that a CLCW carries. */
  farmBCounter: number;
  bufferFree: boolean;
}

export interface Farm1 {
  state: "S1" | "S2" | "S3";
  vars: Farm1Variables;
  input: Farm1Input;
  output: Farm1Output;
  parameters: Farm1Parameters;
  options: Farm1Options;
}

export function variables({ scid, vcid, positiveWidth, negativeWidth }: Farm1Parameters): Farm1Variables {
  return {
    scid,
    vcid,
    positiveWidth,
    negativeWidth,
    vr: 0,
    lockoutFlag: false,
    waitFlag: false,
    retransmitFlag: false,
    farmBCounter: 0,
    bufferFree: true,
  };
}
