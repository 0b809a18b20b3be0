import { lengthOf } from "../../../../machines/octets/hex.js";
import type { Pac } from "../../../../machines/telecommand/pac/variables.js";
import type { Circumstance, Need } from "../../contract/requirements.js";

type Needed = Need<Pac>;

/** The cells in which a segment goes into a unit. */
export const IN_ORDER = "IDLE/E1 IDLE/E2 REASSEMBLING/E3 REASSEMBLING/E4";
export const OUT_OF_ORDER = "REASSEMBLING/E1 REASSEMBLING/E2 IDLE/E3 IDLE/E4 IDLE/E5 IDLE/E6";
export const BAD_CONTROL = "IDLE/E8 REASSEMBLING/E8";
export const DATA_IN_LOCKOUT = "LOCKOUT/E1 LOCKOUT/E2 LOCKOUT/E3 LOCKOUT/E4";
const DELIVERING = "IDLE/E1 REASSEMBLING/E4";

export const HAS_DATA = "a control segment has data";
export const WRONG_FLAGS = "a control segment has other Sequence Flags than 11";

export const WRONG_COURSE = /^state |change the state|goes to|acts as in|(ignores|takes) the input/;

/** With so little data, a full buffer cannot pass for a misread header. */
const SHORT = 32;
const short: Circumstance<Pac> = {
  name: "the segment and the unit are short",
  holds: ({ raw, from }) => lengthOf(raw.segment) + lengthOf(from.vars.data ?? "") < SHORT,
};
const highMap: Circumstance<Pac> = {
  name: "the data MAP is 16 or more",
  holds: ({ step }) => (step.vars.map ?? 0) >= 16,
};

function besideMap(state: Pac["state"]): Circumstance<Pac> {
  return {
    name: `the PAC of another MAP is in ${state}`,
    holds: ({ step }) => step.vars.others.some((other) => other.state === state),
  };
}

/** A fault that needs a second MAP breaks the rule in any cell; these steps show that there is none. */
function independent(cells: string, state: Pac["state"]): Needed {
  return { cells, when: besideMap(state), dependsOn: [] };
}

export const ownUnit: Needed[] = [
  { trigger: "another MAP has had a segment" },
  independent("REASSEMBLING/E4", "REASSEMBLING"),
];
export const ownPac: Needed[] = [
  ...ownUnit,
  independent("IDLE/E1", "LOCKOUT"),
  independent("E7", "REASSEMBLING"),
  independent("E7", "LOCKOUT"),
];

export const sequenceFlags: Needed[] = IN_ORDER.split(" ").map((cells) => ({
  cells,
  when: short,
  shows: /takes the input for E[1-4] /,
}));

/** A unit that is too long may hold what an earlier one left, which is no fault of layout. */
export const dataField: Needed = {
  cells: "IDLE/E1",
  output: "deliver",
  fields: "data",
  when: short,
  shows: /^field deliver data( too short)?$/,
};

export const deliveredMap: Needed = { cells: DELIVERING, output: "deliver", fields: "map" };
export const wholeMapIdentifier: Needed = { ...deliveredMap, when: highMap };
export const secondMap: Needed = { ...deliveredMap, when: besideMap("IDLE") };

export const takenAsControl: Needed = { cells: "E7", shows: /takes the input for E1 |^unexpected deliver/ };
export const takenAsData: Needed = {
  cells: "IDLE/E1",
  when: highMap,
  dependsOn: ["map"],
  shows: /^missing deliver/,
};
export const resetOfItsPair: Needed = {
  cells: "REASSEMBLING/E7 LOCKOUT/E7",
  when: { name: "the data MAP is not 0", holds: ({ step }) => step.vars.map !== 0 },
  dependsOn: ["map"],
  shows: /^field status (lockout|reassembly)/,
};

export const wholeUnit: Needed[] = [
  { cells: DELIVERING, shows: /^(missing|field) deliver( data|$)/ },
  { cells: "IDLE/E2 REASSEMBLING/E3", shows: /^unexpected deliver|^later field deliver data/ },
];

export const byLength: Needed[] = [
  {
    cells: "REASSEMBLING/E4",
    when: {
      name: "the last segment is not as long as what came before it",
      holds: ({ raw, from }) => lengthOf(raw.segment) - 1 !== lengthOf(from.vars.data ?? ""),
    },
    shows: /^field deliver data too short/,
  },
];

/** A wrong flag beside a wrong course reports that course truly, so only a flag that no patch explains counts. */
function flag(fields: string, cells: string): Needed {
  return { cells, output: "status", fields };
}

export const reassemblyFlag = [flag("reassembly", "IDLE/E2"), flag("reassembly", "REASSEMBLING/E4")];
export const lockoutFlag: Needed[] = [
  flag("lockout", `${OUT_OF_ORDER} ${BAD_CONTROL}`),
  flag("lockout", "LOCKOUT/E7"),
  { action: "Set the lockout flag", shows: /is left out|the lockout flag/ },
  { cells: "LOCKOUT/E7", shows: /the lockout flag/ },
];

/** The table drops the unit on lockout, but an implementation may keep it until the reset. */
export const unitDropped: Needed = {
  cells: "REASSEMBLING/E7 LOCKOUT/E7 REASSEMBLING/E1 REASSEMBLING/E2 REASSEMBLING/E8",
  shows: /the partial unit|^later field deliver data/,
};
