import type { Compliance } from "./format.js";

/** A row of the compliance matrix, as it is shown. */
export interface MatrixRow {
  readonly clause: string;
  readonly subject: string;
  /** The events and the kinds of step that it needs. */
  readonly testedBy: string;
  /** Only a report from release 0.1.0 has rows that are partly tested. */
  readonly status: Compliance | "partly tested";
  /** The reason for its status, and how much agreed. */
  readonly evidence: string;
  /** The ids of the findings that break it. */
  readonly findings: readonly string[];
  readonly tests?: number;
  readonly steps?: number;
  /** The file of a trace to replay: that of a finding, or else one that agreed. */
  readonly trace?: string;
}
