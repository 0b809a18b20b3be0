import type { Snapshot } from "../../../../machines/table/step.js";
import type { Directive } from "../../../../machines/telecommand/fop1/messages.js";
import type { Fop1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { FrameType } from "../../../../machines/telecommand/frame.js";
import { type Profile, valueFor } from "../../../profile/profile.js";
import type { InputClass } from "../../contract/generation.js";
import { waitClasses } from "../../waits.js";
import { dataFields, longestData } from "../frames.js";
import { clcwClasses } from "./clcw-classes.js";
import { hasLower } from "./lower-layer.js";
import { parameters } from "./parameters.js";

type Value = (at: Snapshot<Fop1>, pick: number) => number | undefined;
type Setting = "k" | "t1Ms" | "transmissionLimit" | "timeoutType";

const CORE = ["core"];
const SERVICE = [...CORE, "service"];
const SEQUENCE = [...SERVICE, "sequence"];
const TRAFFIC = [...SEQUENCE, "traffic"];
const SWEEP = ["sweep"];
const FRAME_TYPES: readonly FrameType[] = ["AD", "BC", "BD"];

/** Where runs of sequence numbers start, so that they cross 127/128 and 255/0. */
export const ORIGINS = [125, 126, 127, 128, 246, 253, 254, 255];

function directive(
  label: string,
  name: Directive,
  tags: readonly string[],
  weight: number,
  value?: Value,
): InputClass<Fop1> {
  return {
    label,
    tags,
    weight,
    make: (at, { serial, pick }) => {
      if (!value) return { type: "directive", id: serial, directive: name };
      const qualifier = value(at, pick);
      return qualifier === undefined
        ? undefined
        : { type: "directive", id: serial, directive: name, value: qualifier };
    },
  };
}

function serviceDirectives(): InputClass<Fop1>[] {
  const elsewhere: Value = (at, pick) =>
    (pick ? (pick % 2 ? pick >> 1 : 250 + (pick % 7)) : at.vars.vs + 7) & 0xff;
  return [
    directive("Initiate", "initiate", SEQUENCE, 6),
    directive("Initiate with CLCW check", "initiateWithClcwCheck", CORE, 2),
    directive("Initiate with Unlock", "initiateWithUnlock", CORE, 2),
    directive("Initiate with Set V(R)", "initiateWithSetVr", CORE, 2, elsewhere),
    directive("Terminate", "terminate", SERVICE, 0.7),
    directive("Resume", "resume", SERVICE, 4),
    directive("Set V(S)", "setVs", CORE, 2, elsewhere),
    directive("invalid directive", "invalid", CORE, 0.3),
    ...[-1, 0, ...ORIGINS, 256].flatMap((value) => {
      const tags = [-1, 0, 128, 255, 256].includes(value) ? SWEEP : [];
      return [
        directive(`Set V(S) ${value}`, "setVs", tags, 0.1, () => value),
        directive(`Set V(R) ${value}`, "initiateWithSetVr", tags, 0.1, () => value),
      ];
    }),
  ];
}

function settings(profile: Profile): InputClass<Fop1>[] {
  const set = (
    label: string,
    name: Directive,
    setting: Setting,
    tags: readonly string[],
    wanted: (now: number, pick: number) => number,
  ) =>
    directive(label, name, tags, tags === SWEEP ? 0.1 : 0.8, (at, pick) =>
      valueFor(profile, setting, parameters[setting], wanted(at.vars[setting], pick)),
    );
  const given = (label: string, name: Directive, setting: Setting): InputClass<Fop1> => ({
    ...set(label, name, setting, [], (_, pick) => pick),
    weight: 0,
  });
  const usualT1 = valueFor(profile, "t1Ms", parameters.t1Ms, 1000);
  // A profile that narrows a parameter has also ruled out the illegal values.
  const illegal = (name: Directive, setting: Setting, value: number) =>
    directive(`${name} ${value}`, name, SWEEP, 0.1, () => (profile.parameters[setting] ? undefined : value));
  return [
    set("narrow K", "setWindow", "k", SERVICE, (k, pick) => (pick ? 1 + (pick % k) : 1)),
    set("widen K", "setWindow", "k", SERVICE, (k, pick) => k + 1 + (pick % 4)),
    set("change T1", "setT1", "t1Ms", CORE, (t1, pick) =>
      pick ? 1 + (pick % 3000) : t1 === usualT1 ? 1700 : 1000,
    ),
    set("lower the limit", "setTransmissionLimit", "transmissionLimit", SERVICE, (limit) => limit - 1),
    set("raise the limit", "setTransmissionLimit", "transmissionLimit", SERVICE, (limit) => limit + 1),
    set("change TT", "setTimeoutType", "timeoutType", CORE, (type) => 1 - type),
    ...[127, 128, 255].map((k) => set(`K ${k}`, "setWindow", "k", SWEEP, () => k)),
    ...[1, 70_000].map((ms) => set(`T1 ${ms}`, "setT1", "t1Ms", SWEEP, () => ms)),
    ...[1, 255].map((limit) =>
      set(`limit ${limit}`, "setTransmissionLimit", "transmissionLimit", SWEEP, () => limit),
    ),
    given("K as given", "setWindow", "k"),
    given("T1 as given", "setT1", "t1Ms"),
    given("limit as given", "setTransmissionLimit", "transmissionLimit"),
    illegal("setWindow", "k", 0),
    illegal("setWindow", "k", 256),
    illegal("setTransmissionLimit", "transmissionLimit", 0),
    illegal("setTimeoutType", "timeoutType", 2),
  ];
}

function transfers(profile: Profile): InputClass<Fop1>[] {
  const most = longestData(profile);
  const dataField = dataFields(profile);
  const transfer = (
    label: string,
    service: "AD" | "BD",
    tags: readonly string[],
    weight: number,
    length?: number,
  ): InputClass<Fop1> => ({
    label,
    tags,
    weight,
    make: (_, turn) => {
      const data = dataField(turn, length ?? 2 + (turn.pick % 5));
      return data ? { type: "transfer", id: turn.serial, service, data } : undefined;
    },
  });
  return [
    transfer("AD", "AD", TRAFFIC, 25),
    transfer("BD", "BD", CORE, 3),
    ...(["AD", "BD"] as const).flatMap((service) =>
      [1, 249, 250, most].map((length, at) =>
        transfer(`${service} of size ${at + 1}`, service, SWEEP, 0.1, length),
      ),
    ),
  ];
}

function lowerLayer(profile: Profile): InputClass<Fop1>[] {
  return FRAME_TYPES.flatMap((frameType): InputClass<Fop1>[] => [
    {
      label: `${frameType}_Accept`,
      tags: frameType === "AD" ? TRAFFIC : CORE,
      weight: frameType === "AD" ? 40 : 8,
      make: () => ({ type: "lower", frameType, accept: true }),
    },
    {
      label: `${frameType}_Reject`,
      tags: CORE,
      weight: 0.3,
      make: () => ({ type: "lower", frameType, accept: false }),
    },
    {
      label: `reject next ${frameType}`,
      tags: CORE,
      weight: 0.2,
      make: () =>
        profile.with.includes("rejectNext") && !hasLower(profile)
          ? { type: "rejectNext", frameType }
          : undefined,
    },
  ]);
}

export function classes(profile: Profile): InputClass<Fop1>[] {
  return [
    ...serviceDirectives(),
    ...transfers(profile),
    ...lowerLayer(profile),
    ...clcwClasses(profile),
    ...waitClasses<Fop1>(profile, SEQUENCE, (at) => 2 * at.vars.t1Ms),
    ...settings(profile),
  ];
}
