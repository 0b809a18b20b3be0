import { type Operation, operationOf } from "../../../../machines/rmap/packet.js";
import { supports, traitsOf } from "../../../../machines/rmap/rmap-target/characteristics.js";
import type { RmapTarget } from "../../../../machines/rmap/rmap-target/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Need, Requirement } from "../../contract/requirements.js";
import { unlessProfile } from "../../requirements.js";
import { characteristicsOf } from "../characteristics.js";
import { exemptionOf } from "../exemption.js";

export type Needed = Need<RmapTarget>;
export type Row = Requirement<RmapTarget>;
export type Addressing = "incrementing" | "single";

/** A kind of command that has clauses of its own, with the events that it passes. */
export interface Kind {
  readonly name: string;
  /** As it begins a subject. */
  readonly title: string;
  readonly section: string;
  readonly operations: readonly Operation[];
  /** Only this kind passes it, and so it picks out the kind without a circumstance. */
  readonly taken: string;
  readonly authorised: string;
  readonly checked: string;
  readonly executed: string;
  readonly replied: string;
  /** Those that owe an error code. */
  readonly errors: string;
  readonly wrongDataCrc?: string;
  readonly endsInEep: string;
}

export const WRITE: Kind = {
  name: "write",
  title: "Write",
  section: "5.3",
  operations: ["write", "verifiedWrite"],
  taken: "E10",
  authorised: "E15 E17",
  checked: "E24 E29",
  executed: "E37",
  replied: "E43 E44",
  errors: "E12 E13 E14 E19 E20 E21 E22 E23 E25 E26 E27 E28 E38",
  wrongDataCrc: "E23 E28",
  endsInEep: "E20 E25",
};

export const READ: Kind = {
  name: "read",
  title: "Read",
  section: "5.4",
  operations: ["read"],
  taken: "E8 E9",
  authorised: "E16 E18",
  checked: "",
  executed: "E39",
  replied: "E45",
  errors: "E8 E12 E13 E14",
  endsInEep: "E6",
};

export const RMW: Kind = {
  name: "read-modify-write",
  title: "Read-modify-write",
  section: "5.5",
  operations: ["readModifyWrite"],
  taken: "E11",
  authorised: "E16 E18",
  checked: "E35 E36",
  executed: "E41",
  replied: "E45",
  errors: "E12 E13 E14 E30 E31 E32 E33 E34 E35",
  wrongDataCrc: "E34",
  endsInEep: "E31",
};

export const KINDS: readonly Kind[] = [WRITE, READ, RMW];

export const VERIFIED: Kind = {
  ...WRITE,
  name: "verified write",
  title: "Verified write",
  operations: ["verifiedWrite"],
  checked: "E24",
};
export const UNVERIFIED: Kind = {
  ...WRITE,
  name: "write without verification",
  title: "Write without verification",
  operations: ["write"],
  checked: "E29",
};

/** By command code, whether a command is of this kind. */
export function codesOf({ operations }: Kind): boolean[] {
  return Array.from({ length: 16 }, (_, code) => operations.some((one) => one === operationOf(code)));
}

function operationsIn(profile: Profile, { operations }: Kind): Operation[] {
  return operations.filter((one) => supports(characteristicsOf(profile), one));
}

export function supportedKinds(profile: Profile): Kind[] {
  return KINDS.filter((kind) => operationsIn(profile, kind).length > 0);
}

export function hasAddressing(profile: Profile, kind: Kind, addressing: Addressing): boolean {
  return operationsIn(profile, kind).some((one) =>
    traitsOf(characteristicsOf(profile), one).increment.includes(addressing),
  );
}

export function ifSupported(kind: Kind, ...rows: readonly Row[]): Row[] {
  const reason = `the target does not support ${kind.operations.join(" or ")} (5.7.2)`;
  return unlessProfile((profile) => (operationsIn(profile, kind).length > 0 ? undefined : reason), ...rows);
}

export function ifAddressing(kind: Kind, addressing: Addressing, ...rows: readonly Row[]): Row[] {
  const reason = `the target does not support ${addressing} addressing in a ${kind.name} (5.7.2)`;
  return unlessProfile((profile) => (hasAddressing(profile, kind, addressing) ? undefined : reason), ...rows);
}

export function ifReachable(event: string, ...rows: readonly Row[]): Row[] {
  return unlessProfile(
    (profile) => {
      const exemption = exemptionOf(event, profile);
      return exemption?.status === "untested" ? undefined : exemption?.reason;
    },
    ...rows,
  );
}
