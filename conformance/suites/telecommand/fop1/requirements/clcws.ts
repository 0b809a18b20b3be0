import type { Clcw } from "../../../../../machines/telecommand/clcw.js";
import { clcwOf } from "../../../../../machines/telecommand/fop1/conditions.js";
import { allOf } from "../../../requirements.js";
import { type Needed, type Seen, type When, when } from "./steps.js";

/** In S6 every CLCW is ignored, which shows nothing. */
const INVALID = "S1/E15 S2/E15 S3/E15 S4/E15 S5/E15";
const OBEYED = "S1/E2 S4/E1 S5/E1";

function clcwIn(name: string, holds: (clcw: Clcw, seen: Seen) => boolean): When {
  return when(name, (seen) => seen.raw.type === "clcw" && holds(clcwOf(seen.raw.clcw), seen));
}

const failing = (trigger: string, circumstance?: When): Needed => ({
  cells: INVALID,
  trigger,
  when: circumstance,
});

const OTHER_COP = "COP in Effect is not 1";
const OTHER_VCID = "the CLCW is for another virtual channel";
const SPARE = "a spare bit of the CLCW is set";

/** A CLCW that is discarded looks like one that is obeyed and has no news. */
const isAwaited = when(
  "a CLCW is awaited",
  ({ from }) => from.state === "S4" || from.vars.sentQueue.length > 0,
);

export const otherCop = failing(OTHER_COP, isAwaited);
export const otherVcid = failing(OTHER_VCID, isAwaited);
export const pattern: Needed[] = [
  failing("the Control Word Type is not 0"),
  failing("the CLCW Version Number is not 0"),
  failing(OTHER_COP),
  failing(OTHER_VCID),
  failing(
    SPARE,
    clcwIn("it is bit 14 or 15", ({ spare14 }) => spare14 !== 0),
  ),
  failing(
    SPARE,
    clcwIn("it is bit 23", ({ spare23 }) => spare23 !== 0),
  ),
];

export const copPlace = failing(
  OTHER_COP,
  allOf(
    clcwIn("it is 3", ({ cop }) => cop === 3),
    isAwaited,
  ),
);
export const vcidPlace = failing(
  OTHER_VCID,
  allOf(
    clcwIn("only the highest bit differs", ({ vcid }, { from }) => (vcid ^ from.vars.vcid) === 32),
    isAwaited,
  ),
);

/** Only the plainest cells, since elsewhere a wrong next state looks like a flag that is misread. */
function misread(cell: string, flag: string): Needed {
  return { cells: cell, shows: new RegExp(`^takes the input for .*${flag}`) };
}

export const lockoutSet: Needed = {
  cells: "S1/E14",
  shows: /^takes the input for .*Lockout Flag = 0|^does not recognise E14/,
};
export const lockoutClear = misread("S1/E1", "Lockout Flag = 1");
export const waitSet = misread("S1/E11", "Wait Flag = 0");
export const waitClear = misread("S1/E1", "Wait Flag = 1");
export const retransmitSet = misread("S1/E10", "Retransmit Flag = 0");
export const retransmitClear = misread("S1/E1", "Retransmit Flag = 1");

/** With nothing outstanding no arithmetic is needed, so a fault lies in the reading. */
export const reportValue: Needed = {
  cells: "S1/E1 S4/E1 S5/E1",
  when: when("N(R) is 128 or more", ({ from }) => from.vars.vs >= 128),
  shows: /^unexpected alert NNR/,
};

/** A field that FOP-1 has no use for must not spill into its neighbours. */
export const unusedFields = (
  [
    ["status", "the Status Field"],
    ["noRf", "No RF Available"],
    ["noBitLock", "No Bit Lock"],
    ["farmB", "the FARM-B Counter"],
  ] as const
).map(
  ([field, name]): Needed => ({
    cells: OBEYED,
    when: clcwIn(`${name} is not 0`, (clcw) => clcw[field] !== 0),
    dependsOn: [field],
  }),
);
