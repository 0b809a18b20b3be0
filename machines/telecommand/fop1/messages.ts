import type { FrameType } from "../frame.js";

/** The directive types of table 7-3, and one that is none of them. */
export type Directive =
  | "initiate"
  | "initiateWithClcwCheck"
  | "initiateWithUnlock"
  | "initiateWithSetVr"
  | "terminate"
  | "resume"
  | "setVs"
  | "setWindow"
  | "setT1"
  | "setTransmissionLimit"
  | "setTimeoutType"
  | "invalid";

/** The reasons of table 7-4. */
export type AlertReason = "limit" | "T1" | "lockout" | "synch" | "NNR" | "CLCW" | "LLIF" | "term";

/** A directive, a request to transfer an FDU, a CLCW, or the lower layer's answer. Octets are in hex. */
export type Fop1Input =
  | {
      readonly type: "directive";
      readonly id: number;
      readonly directive: Directive;
      readonly value?: number;
    }
  | { readonly type: "transfer"; readonly id: number; readonly service: "AD" | "BD"; readonly data: string }
  | { readonly type: "clcw"; readonly clcw: string }
  | { readonly type: "lower"; readonly frameType: FrameType; readonly accept: boolean }
  | { readonly type: "rejectNext"; readonly frameType: FrameType };

/** A signal to the lower layer, a response to a request, or a notification. Octets are in hex. */
export type Fop1Output =
  | { readonly type: "transmit"; readonly frameType: FrameType; readonly ns?: number; readonly data: string }
  | { readonly type: "abort" }
  | { readonly type: "suspend" }
  | { readonly type: "alert"; readonly reason: AlertReason }
  | {
      readonly type: "response";
      readonly id: number;
      readonly result: "accept" | "reject" | "confirm" | "negativeConfirm";
      readonly to: "directive" | "AD" | "BD";
    };
