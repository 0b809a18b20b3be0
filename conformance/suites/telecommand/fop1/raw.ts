import type { Snapshot } from "../../../../machines/table/step.js";
import { encodeClcw } from "../../../../machines/telecommand/clcw.js";
import type { Directive, Fop1Input } from "../../../../machines/telecommand/fop1/messages.js";
import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Random } from "../../../base/random.js";
import { type Profile, valueFor } from "../../../profile/profile.js";
import type { Families } from "../../contract/families.js";
import { rawWait } from "../../waits.js";
import { dataFields } from "../frames.js";
import { hasLower } from "./lower-layer.js";
import { parameters } from "./parameters.js";

const STARTING: readonly Directive[] = [
  "initiate",
  "initiateWithClcwCheck",
  "initiateWithUnlock",
  "initiateWithSetVr",
  "resume",
];
const SETTINGS = {
  setWindow: "k",
  setT1: "t1Ms",
  setTransmissionLimit: "transmissionLimit",
  setTimeoutType: "timeoutType",
} as const;
const ALL: readonly Directive[] = [
  ...STARTING,
  ...(Object.keys(SETTINGS) as Directive[]),
  "terminate",
  "setVs",
  "invalid",
];

function qualifier(profile: Profile, directive: Directive, random: Random): number | undefined {
  if (directive === "setVs" || directive === "initiateWithSetVr")
    return random.oneIn(6) ? random.of([-1, 256]) : random.near(0);
  if (!(directive in SETTINGS)) return undefined;
  const name = SETTINGS[directive as keyof typeof SETTINGS];
  const wanted = name === "t1Ms" ? random.between(200, 3000) : random.below(name === "timeoutType" ? 3 : 6);
  const mayBeIllegal = name !== "t1Ms" && !profile.parameters[name];
  return mayBeIllegal ? wanted : valueFor(profile, name, parameters[name], wanted);
}

function clcw({ vars }: Snapshot<Fop1>, random: Random): Fop1Input {
  const within = vars.nnr + random.between(0, (vars.vs - vars.nnr) & 0xff);
  const retransmit = random.oneIn(within % 256 === vars.vs ? 12 : 2);
  const flags = {
    lockout: Number(random.oneIn(30)),
    wait: Number(random.oneIn(retransmit ? 3 : 30)),
    retransmit: Number(retransmit),
  };
  const nr = random.oneIn(8) ? random.near(within) : within & 0xff;
  return {
    type: "clcw",
    clcw: encodeClcw({ ...flags, vcid: vars.vcid, farmB: random.below(4), status: random.below(8), nr }),
  };
}

export function rawFor(profile: Profile): Families<Fop1>["raw"] {
  const dataField = dataFields(profile);
  return (at, random, id) => {
    const kind = random.of([
      "directive",
      "transfer",
      "transfer",
      "clcw",
      "clcw",
      "lower",
      "lower",
      "lower",
      "wait",
    ]);
    if (kind === "wait") return rawWait(random, at.vars.t1Ms);
    if (kind === "clcw") return clcw(at, random);
    if (kind === "transfer") {
      const data = dataField({ serial: id, data: random.octets(random.between(1, 4)) }, 0);
      return data ? { type: "transfer", id, service: random.oneIn(6) ? "BD" : "AD", data } : undefined;
    }
    if (kind === "lower" && !random.oneIn(at.state === "S6" ? 2 : 8)) {
      const frameType = random.of(["AD", "AD", "BC", "BD"] as const);
      if (hasLower(profile)) return { type: "lower", frameType, accept: !random.oneIn(25) };
      return profile.with.includes("rejectNext") && random.oneIn(25)
        ? { type: "rejectNext", frameType }
        : undefined;
    }
    const directive = random.of(at.state === "S6" && random.oneIn(2) ? STARTING : ALL);
    const value = qualifier(profile, directive, random);
    return value === undefined
      ? { type: "directive", id, directive }
      : { type: "directive", id, directive, value };
  };
}
