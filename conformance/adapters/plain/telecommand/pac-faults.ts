import { catalogue, cellsOf, type Fault, type FaultEntry, type Request } from "../adapter.js";

function witness(...segments: string[]): Request[] {
  return [{ in: "reset" }, ...segments.map((segment) => ({ in: "segment", segment }))];
}

const ALL = "IDLE REASSEMBLING LOCKOUT";
const everyCell = [...cellsOf(ALL, "E1 E2 E3 E4 E7 E8"), ...cellsOf("IDLE", "E5 E6")];

export const pacFaultEntries = {
  mapsShareState: {
    kind: "Instances share state",
    field: true,
    cells: everyCell,
    witness: witness("41aa", "82bb"),
  },

  highMapsAliased: {
    kind: "Instances share state",
    cells: everyCell,
    witness: witness("40aa", "90bb"),
  },
  resetClearsEveryMap: {
    kind: "Instances share state",
    cells: cellsOf(ALL, "E7"),
    witness: witness("40aa", "e1", "80bb"),
  },
  resetKeepsPartialUnit: {
    kind: "Left-over data",
    cells: cellsOf("REASSEMBLING LOCKOUT", "E7"),
    alike: cellsOf("IDLE", "E1 E2"),
    witness: witness("40aa", "e0", "c0bb"),
  },
  controlLengthUnchecked: {
    kind: "Field not checked",
    cells: cellsOf(ALL, "E8"),
    witness: witness("e000"),
  },
  controlFlagsUncheckedInLockout: {
    kind: "Field not checked",
    cells: ["LOCKOUT/E8"],
    witness: witness("20", "20"),
  },
  wholeUnitEndsLockout: { kind: "Wrong next state", cells: ["LOCKOUT/E1"], witness: witness("20", "c0aa") },
} satisfies Record<string, FaultEntry>;

export type PacFault = keyof typeof pacFaultEntries;

export const pacFaults: Fault[] = catalogue(pacFaultEntries);
