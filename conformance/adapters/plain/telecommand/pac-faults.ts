import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";

export function witness(...segments: string[]): Request[] {
  return [{ in: "reset" }, ...segments.map((segment) => ({ in: "segment", segment }))];
}

const ALL = "IDLE REASSEMBLING LOCKOUT";
const everyCell = [...cellsOf(ALL, "E1 E2 E3 E4 E7 E8"), ...cellsOf("IDLE", "E5 E6")];

export const pacFaultEntries = {
  mapsShareState: {
    kind: "Instances share state",
    breaks: "5.5.3a, 5.5.3b, 5.5.4.2a",
    field: true,
    cells: everyCell,
    witness: witness("41aa", "82bb"),
  },

  highMapsAliased: {
    kind: "Instances share state",
    breaks: "5.2.2.3b, 5.2.2.3c, 5.5.3a, 5.5.3b, 5.5.4.2a",
    cells: everyCell,
    witness: witness("40aa", "90bb"),
  },
  resetClearsEveryMap: {
    kind: "Instances share state",
    breaks: "5.5.3a, 5.5.3b, 5.5.4.2a, 5.5.4.2d, 5.5.4.4c",
    cells: cellsOf(ALL, "E7"),
    witness: witness("40aa", "e1", "80bb"),
  },
  resetKeepsPartialUnit: {
    kind: "Left-over data",
    breaks: "5.5.3b, 5.5.4.7a",
    cells: cellsOf("REASSEMBLING LOCKOUT", "E7"),
    alike: cellsOf("IDLE", "E1 E2"),
    witness: witness("40aa", "e0", "c0bb"),
  },
  controlLengthUnchecked: {
    kind: "Field not checked",
    breaks: "5.5.4.4a, 5.5.4.4c, 5.5.4.6a",
    cells: cellsOf(ALL, "E8"),
    witness: witness("e000"),
  },
  controlFlagsUncheckedInLockout: {
    kind: "Field not checked",
    breaks: "5.5.4.4c, 5.5.4.6b",
    cells: ["LOCKOUT/E8"],
    witness: witness("20", "20"),
  },
  wholeUnitEndsLockout: {
    kind: "Wrong next state",
    breaks: "5.5.4.4b, 5.5.4.4c",
    cells: ["LOCKOUT/E1"],
    witness: witness("20", "c0aa"),
  },
} satisfies Record<string, FaultEntry>;

export type PacFault = keyof typeof pacFaultEntries;

export const pacFaults: Fault[] = catalogue(pacFaultEntries);
