import { type Pac, segmentOf } from "../../../../machines/telecommand/pac/variables.js";
import { FIRST_CONTROL_MAP } from "../../../../machines/telecommand/segment.js";
import { type Recording, withVars } from "../../contract/recording.js";

const UNKNOWN_PAIRS = [
  { state: "IDLE", data: undefined, lockoutFlag: false, fresh: true },
  { state: "IDLE", data: undefined, lockoutFlag: false, fresh: false },
  { state: "REASSEMBLING", data: "", lockoutFlag: false, fresh: false },
  { state: "LOCKOUT", data: undefined, lockoutFlag: true, fresh: false },
] as const;

export const recording: Recording<Pac> = {
  shown: ["segment", "deliver", "status"],
  // A unit may have begun before the log did.
  free: ["data"],
  origins: ({ machine }, history) => (history.at(-1)?.isInput ? [machine.start()] : []),
  unseen: (_, at, { message, isInput }) => {
    const map = segmentOf(String(message.segment ?? "")).map % FIRST_CONTROL_MAP;
    const { others } = at.vars;
    if (!isInput || at.vars.map === map || others.some((other) => other.map === map)) return [{ from: at }];
    return UNKNOWN_PAIRS.map((pair) => ({ from: withVars(at, { others: [...others, { ...pair, map }] }) }));
  },
  parametersOf: () => ({}),
};
