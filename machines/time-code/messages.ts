/** A P-field and T-field in hex, an ASCII code, or a spacecraft time source packet in hex. */
export type TimeCodeInput =
  | { readonly type: "binary"; readonly code: string }
  | { readonly type: "ascii"; readonly text: string }
  | { readonly type: "timePacket"; readonly packet: string };

/** What a code says. `fine` is in units of 2^-24 s, `fraction` holds decimal digits, and `rate` is in frames. */
export type TimeCodeOutput =
  | {
      readonly type: "cuc";
      readonly epoch: "1958" | "agency";
      readonly coarse: number;
      readonly fine: number;
      readonly rate?: number;
    }
  | {
      readonly type: "cds";
      readonly epoch: "1958" | "agency";
      readonly day: number;
      readonly ms: number;
      readonly us: number;
    }
  | {
      readonly type: "calendar";
      readonly year: number;
      readonly month?: number;
      readonly day?: number;
      readonly dayOfYear?: number;
      readonly hour: number;
      readonly minute: number;
      readonly second: number;
      readonly fraction: string;
    }
  | { readonly type: "invalid" };

/** What a decoder claims. */
export interface TimeCodeOptions {
  /** It refuses every code that is not valid. The machine itself always does. */
  readonly validates: boolean;
}

export interface TimeCode {
  state: "READY";
  vars: object;
  input: TimeCodeInput;
  output: TimeCodeOutput;
  parameters: object;
  options: TimeCodeOptions;
}
