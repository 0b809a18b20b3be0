// Clauses: "ECSS" is ECSS-E-ST-50-04C, "ISO" is ISO 12173, and "TC" is CCSDS 232.0-B-3.
export type Edition = "ecss" | "ccsds";
export type State = "S1" | "S2" | "S3" | "S4" | "S5" | "S6";
export type FrameType = "AD" | "BC" | "BD";
export type Result = "accept" | "reject" | "confirm" | "negativeConfirm";
export type Reason = "limit" | "T1" | "lockout" | "synch" | "NNR" | "CLCW" | "LLIF" | "term";

export interface Frame {
  type: FrameType;
  ns: number;
  data: string;
}

export interface Fdu {
  id: number;
  data: string;
}

export interface Settings {
  k: number;
  t1Ms: number;
  transmissionLimit: number;
  timeoutType: number;
}

/** All that FOP-1 can do to its surroundings. */
export interface Port {
  transmit(frame: Frame): void;
  abort(): void;
  respond(id: number, result: Result): void;
  acceptAd(id: number): void;
  alert(reason: Reason, state: State): void;
  suspend(): void;
  startTimer(ms: number): void;
  cancelTimer(): void;
}
