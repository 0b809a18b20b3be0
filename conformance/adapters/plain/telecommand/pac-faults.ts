import { catalogue, type Fault, type FaultEntry, type Request } from "../adapter.js";

function witness(...segments: string[]): Request[] {
  return [{ in: "reset" }, ...segments.map((segment) => ({ in: "segment", segment }))];
}

export const pacFaultEntries = {
  mapsShareState: { kind: "Instances share state", field: true, cells: [], witness: witness("41aa", "82bb") },

  highMapsAliased: { kind: "Instances share state", cells: [], witness: witness("40aa", "90bb") },
  resetClearsEveryMap: { kind: "Instances share state", cells: [], witness: witness("40aa", "e1", "80bb") },
  resetKeepsPartialUnit: { kind: "Left-over data", cells: [], witness: witness("40aa", "e0", "c0bb") },
  controlLengthUnchecked: { kind: "Field not checked", cells: [], witness: witness("e000") },
  controlFlagsUncheckedInLockout: { kind: "Field not checked", cells: [], witness: witness("20", "20") },
  wholeUnitEndsLockout: { kind: "Wrong next state", cells: ["LOCKOUT/E1"], witness: witness("20", "c0aa") },
} satisfies Record<string, FaultEntry>;

export type PacFault = keyof typeof pacFaultEntries;

export const pacFaults: Fault[] = catalogue(pacFaultEntries);
