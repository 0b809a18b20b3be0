import { memo } from "../../octets/memo.js";
import type { StepOn } from "../../table/table.js";
import { decodeSegment, FIRST_CONTROL_MAP } from "../segment.js";

/** The reading that a PAC follows. */
export interface PacOptions {
  /** A continuing or last segment at start-up or after a MAP reset. */
  readonly headlessSegment: "lockout" | "discard";
}

/** A TC Segment in hex, with its header. */
export type PacInput = { readonly type: "segment"; readonly segment: string };

/** A reassembled unit in hex, or the status report (5.5.4.5). */
export type PacOutput =
  | { readonly type: "deliver"; readonly map: number; readonly data: string }
  | {
      readonly type: "status";
      readonly map: number;
      readonly reassembly: boolean;
      readonly lockout: boolean;
    };

interface Pair {
  /** The unit being reassembled: the reassembly status flag is set while there is one. */
  data: string | undefined;
  lockoutFlag: boolean;
  /** No data segment has counted since start-up or the last MAP reset. */
  fresh: boolean;
}

export interface PacVariables extends Pair {
  /** The data MAP of the pair in focus, once there is one. */
  map: number | undefined;
  others: readonly (Readonly<Pair> & { readonly map: number; readonly state: Pac["state"] })[];
}

export interface Pac {
  state: "IDLE" | "REASSEMBLING" | "LOCKOUT";
  vars: PacVariables;
  input: PacInput;
  output: PacOutput;
  parameters: object;
  options: PacOptions;
}

export const segmentOf = memo(decodeSegment);

export function dataMapOf({ input }: StepOn<Pac>): number {
  return segmentOf(input.segment).map % FIRST_CONTROL_MAP;
}

export function variables(): PacVariables {
  return { map: undefined, data: undefined, lockoutFlag: false, fresh: true, others: [] };
}

/** There is one PAC for each pair of MAPs (5.5.4.2). */
export function focus(step: StepOn<Pac>): void {
  const { map, data, lockoutFlag, fresh, others } = step.vars;
  const wanted = dataMapOf(step);
  if (map === wanted) return;
  const { state, ...next } = others.find((other) => other.map === wanted) ?? {
    ...variables(),
    state: "IDLE" as const,
  };
  const parked = map === undefined ? [] : [{ map, state: step.state, data, lockoutFlag, fresh }];
  Object.assign(step.vars, next, {
    map: wanted,
    others: [...parked, ...others.filter((other) => other.map !== wanted)],
  });
  step.state = state;
}
