import type { Snapshot } from "../../../../machines/table/step.js";
import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { Parameters } from "../../../profile/parameters.js";
import type { Profile } from "../../../profile/profile.js";
import type { Level, Scope, Script } from "../../contract/generation.js";
import { settle } from "./windows.js";

type At = Snapshot<Farm1>;

function flags({ vars }: At): number[] {
  return [Number(vars.waitFlag), Number(vars.retransmitFlag), Number(vars.bufferFree)];
}

export function features(at: At): number[] {
  return [...flags(at), at.vars.farmBCounter];
}

// Each CLCW shows the flags and counters, which leaves the column and the buffer to be identified.
const byRelease: Script<Farm1> = ["AD expected", "release", "AD expected"];
export const identifiers: Script<Farm1>[] = [byRelease, ["Unlock", "AD expected", "AD next"]];

const widths = (positiveWidth: number, negativeWidth = positiveWidth): Parameters => ({
  positiveWidth,
  negativeWidth,
});

function startAt(vr: number): Script<Farm1> {
  return [
    { repeat: [`Set V(R) ${vr}`], most: 1, while: (at) => at.vars.vr !== vr },
    { repeat: ["AD expected"], most: 255, while: (at) => at.vars.vr !== vr },
  ];
}

/** Each V(R) at which an edge of the window meets 127/128 or 255/0. */
function originsFor({ positiveWidth, negativeWidth }: Parameters): number[] {
  const edges = [0, -Number(positiveWidth), Number(negativeWidth)];
  return [
    ...new Set(
      [0, 128].flatMap((seam) => edges.flatMap((edge) => [-1, 0, 1].map((by) => (seam + edge + by) & 0xff))),
    ),
  ];
}

function distinct(wishes: readonly Parameters[], profile: Profile): Parameters[] {
  return [
    ...new Map(wishes.map((wish) => settle(wish, profile)).map((set) => [JSON.stringify(set), set])).values(),
  ];
}

export function scopes(level: Level, profile: Profile): Scope<Farm1>[] {
  const special = profile.with.includes("specialWindows")
    ? [widths(256, 0), widths(1, 0), widths(200, 56), widths(129, 3)]
    : [];
  const around = (set: Parameters, vr: number, tests: string): Scope<Farm1> => ({
    name: `V(R) = ${vr} with PW = ${set.positiveWidth}, NW = ${set.negativeWidth}`,
    parameters: [set],
    prologue: startAt(vr),
    moves: "moves",
    tests,
    features: (at) => (at.vars.vr === vr ? flags(at) : []),
    strength: tests === "numbers" ? 0 : 3,
    identifiers: [byRelease],
  });
  const everyVr = Array.from({ length: 256 }, (_, vr) => vr);
  return [
    { name: "flags and buffer", parameters: [widths(5)], moves: "core", strength: 4 },
    {
      name: "every field",
      parameters: [widths(5)],
      moves: "core",
      tests: "sweep",
      features: flags,
      strength: 3,
    },
    {
      name: "extreme identifiers",
      parameters: [
        { scid: 0, vcid: 0 },
        { scid: 65_535, vcid: 63 },
      ],
      moves: "core",
      features: (at) => [at.vars.vcid],
      strength: 1,
    },
    {
      name: "every Set V(R)",
      parameters: [widths(5)],
      moves: "moves",
      tests: "every V(R)",
      strength: 0,
      identifiers: [byRelease],
    },
    {
      name: "two laps",
      parameters: [widths(5)],
      prologue: [{ repeat: ["AD expected", "BD"], most: 520 }],
      moves: "moves",
      strength: 0,
      depth: 0,
    },
    ...distinct([...[5, 1, 2, 63, 64, 126, 127].map((width) => widths(width)), ...special], profile).flatMap(
      (set) => originsFor(set).map((vr) => around(set, vr, "numbers")),
    ),
    ...(level === "exhaustive"
      ? distinct([widths(5), widths(127), ...special.slice(0, 1)], profile)
      : []
    ).flatMap((set) => everyVr.map((vr) => around(set, vr, "every N(S)"))),
  ];
}
