import type { Snapshot } from "../../../../machines/table/step.js";
import { type Clcw, encodeClcw } from "../../../../machines/telecommand/clcw.js";
import type { Fop1, Fop1Variables } from "../../../../machines/telecommand/fop1/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass } from "../../contract/generation.js";

type Report = (vars: Readonly<Fop1Variables>, pick: number) => number | undefined;

export function unacknowledged({ vs, nnr }: Readonly<Fop1Variables>): number {
  return (vs - nnr) & 0xff;
}

const REPORTS = {
  none: (vars) => vars.nnr,
  one: (vars, pick) =>
    unacknowledged(vars) > 1 ? vars.nnr + 1 + (pick % (unacknowledged(vars) - 1)) : undefined,
  "all but one": (vars) => (unacknowledged(vars) > 2 ? vars.vs - 1 : undefined),
  all: (vars) => (unacknowledged(vars) > 0 ? vars.vs : undefined),
  "one too many": (vars) => vars.vs + 1,
  "one too few": (vars) => vars.nnr - 1,
  "far too many": (vars, pick) => vars.vs + 128 + pick,
} satisfies Record<string, Report>;

const FLAGS = {
  "": {},
  ", Retransmit": { retransmit: 1 },
  ", Retransmit and Wait": { retransmit: 1, wait: 1 },
  ", Wait": { wait: 1 },
} satisfies Record<string, Partial<Clcw>>;

const latest: Report = (vars) => vars.vs;

function clcw(
  label: string,
  tags: readonly string[],
  weight: number,
  report: Report,
  fields: (at: Snapshot<Fop1>) => Partial<Clcw>,
): InputClass<Fop1> {
  return {
    label: `CLCW ${label}`,
    tags,
    weight,
    make: (at, { pick }) => {
      const nr = report(at.vars, pick);
      if (nr === undefined) return undefined;
      return { type: "clcw", clcw: encodeClcw({ vcid: at.vars.vcid, nr: nr & 0xff, ...fields(at) }) };
    },
  };
}

/** The reports tried in every node; the other combinations are swept. */
const USUAL = [
  ...["none", "one", "all"].flatMap((name) => [name, `${name}, Retransmit`]),
  "none, Retransmit and Wait",
  "one, Retransmit and Wait",
  "none, Wait",
  "one too many",
];

function reports(): InputClass<Fop1>[] {
  return Object.entries(REPORTS).flatMap(([name, report]) =>
    Object.entries(FLAGS).map(([flagName, flags]) => {
      const label = name + flagName;
      const tags = USUAL.includes(label)
        ? ["core", "service", "sequence"]
        : flagName
          ? ["sweep"]
          : ["sweep", "sequence"];
      const alerts = name.includes("too") || flagName === ", Wait" || (name === "all" && flagName !== "");
      return clcw(label, tags, alerts ? 0.1 : 6, report, () => flags);
    }),
  );
}

const WRONG: Record<string, Partial<Clcw>> = {
  "Control Word Type 1": { controlWordType: 1 },
  "version 1": { version: 1 },
  "version 2": { version: 2 },
  "COP 0": { cop: 0 },
  "COP 2": { cop: 2 },
  "COP 3": { cop: 3 },
  "spare bit 14": { spare14: 2 },
  "spare bit 15": { spare14: 1 },
  "spare bit 23": { spare23: 1 },
};

const IRRELEVANT: Record<string, Partial<Clcw>> = {
  Status: { status: 7 },
  "No RF": { noRf: 1 },
  "No Bit Lock": { noBitLock: 1 },
  "FARM-B": { farmB: 3 },
};

export function clcwClasses({ edition }: Profile): InputClass<Fop1>[] {
  const sweep = ["sweep"];
  // Under the ccsds readings any one of five fields may be the only way to E15.
  const everywhere =
    edition === "ecss"
      ? ["version 1"]
      : ["Control Word Type 1", "version 1", "COP 2", "spare bit 23", "of channel ^2"];
  const tagsOf = (name: string): string[] => (everywhere.includes(name) ? ["core"] : sweep);
  return [
    ...reports(),
    clcw("Lockout", ["core"], 0.3, latest, () => ({ lockout: 1 })),
    clcw("Lockout, invalid N(R)", sweep, 0.1, REPORTS["one too many"], () => ({ lockout: 1 })),
    clcw("Lockout, every flag", sweep, 0.1, REPORTS.none, () => ({ lockout: 1, wait: 1, retransmit: 1 })),
    clcw("Lockout, version 1", sweep, 0.1, latest, () => ({ lockout: 1, version: 1 })),
    clcw("version 1, invalid N(R)", sweep, 0.1, REPORTS["one too many"], () => ({ version: 1 })),
    ...Object.entries(WRONG).map(([name, fields]) => clcw(name, tagsOf(name), 0.1, latest, () => fields)),
    ...Object.entries(IRRELEVANT).map(([name, fields]) =>
      clcw(`with ${name}`, sweep, 1, latest, () => fields),
    ),
    ...[1, 2, 4, 8, 16, 32].map((bit) =>
      clcw(`of channel ^${bit}`, tagsOf(`of channel ^${bit}`), 0.05, latest, (at) => ({
        vcid: at.vars.vcid ^ bit,
      })),
    ),
  ];
}
