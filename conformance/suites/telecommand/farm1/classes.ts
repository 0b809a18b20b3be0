import { hexOf } from "../../../../machines/octets/hex.js";
import { memo } from "../../../../machines/octets/memo.js";
import type { Farm1, Farm1Input, Farm1Variables } from "../../../../machines/telecommand/farm1/variables.js";
import type { Frame } from "../../../../machines/telecommand/frame.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass, Turn } from "../../contract/generation.js";
import { dataFields, framesOf, longestData, mapOf } from "../frames.js";
import { badCommands, damageFor, hasCheck } from "./damage.js";

type Vars = Readonly<Farm1Variables>;
type Octets = (vars: Vars, turn: Turn) => string | undefined;

const CORE = ["core", "moves", "numbers"];
const RELEASE = Object.freeze({ type: "buffer", free: true } as const);
const SWEEP = ["sweep"];
const ALL_NUMBERS = Array.from({ length: 256 }, (_, value) => value);

function frameClass(
  label: string,
  tags: readonly string[],
  weight: number,
  octets: Octets,
): InputClass<Farm1> {
  return {
    label,
    tags,
    weight,
    make: ({ vars }, turn) => {
      const frame = octets(vars, turn);
      return frame === undefined ? undefined : { type: "frame", frame };
    },
  };
}

export function classes(profile: Profile): InputClass<Farm1>[] {
  const most = longestData(profile);
  const { encode, version } = framesOf(profile);
  const dataField = dataFields(profile);
  const map = mapOf(profile);
  const frame = (
    { scid, vcid }: Pick<Vars, "scid" | "vcid">,
    frameType: Frame["frameType"],
    ns: number,
    data: string,
  ): Frame => ({ version, frameType, spare: 0, scid, vcid, map, ns: ns & 0xff, data });
  const control = (vars: Vars, data: string): string => encode(frame(vars, "BC", 0, data));
  const user =
    (frameType: "AD" | "BD", ns: (vars: Vars, pick: number) => number | undefined, length = 2): Octets =>
    (vars, turn) => {
      const [number, data] = [ns(vars, turn.pick), dataField(turn, length + (turn.pick % 4))];
      return number === undefined || !data ? undefined : encode(frame(vars, frameType, number, data));
    };
  // The exhaustive level sends millions of these, so each is made once. Four payloads are enough to tell neighbours apart.
  const adFrame = memo((key: number): Farm1Input | undefined => {
    const data = dataField({ serial: key & 3 }, 2);
    const channel = { scid: key >>> 16, vcid: (key >> 10) & 63 };
    return data
      ? Object.freeze({ type: "frame", frame: encode(frame(channel, "AD", key >> 2, data)) })
      : undefined;
  });
  const ad = (
    label: string,
    tags: readonly string[],
    weight: number,
    ns: (vars: Vars, pick: number) => number,
  ): InputClass<Farm1> => {
    const varied = frameClass(`AD ${label}`, tags, weight, user("AD", ns));
    return {
      ...varied,
      make: (at, turn) =>
        turn.pick || turn.data
          ? varied.make(at, turn)
          : adFrame(
              (at.vars.scid << 16) |
                (at.vars.vcid << 10) |
                ((ns(at.vars, 0) & 0xff) << 2) |
                (turn.serial & 3),
            ),
    };
  };
  const samples: Record<string, (vars: Vars, turn: Turn) => Frame> = {
    AD: (vars, turn) => frame(vars, "AD", vars.vr, dataField(turn, 3) ?? "00"),
    BD: (vars, turn) => frame(vars, "BD", 0, dataField(turn, 3) ?? "00"),
    Unlock: (vars) => frame(vars, "BC", 0, "00"),
    "Set V(R)": (vars) => frame(vars, "BC", 0, `8200${hexOf(vars.vr + 9)}`),
  };
  const edges = ["core", "numbers"];
  return [
    ad("expected", CORE, 30, (vars) => vars.vr),
    ad("next", CORE, 3, (vars) => vars.vr + 1),
    ad("previous", edges, 3, (vars) => vars.vr - 1),
    ad("last of positive window", edges, 2, (vars) => vars.vr + vars.positiveWidth - 1),
    ad("past positive window", CORE, 0.7, (vars) => vars.vr + vars.positiveWidth),
    ad("first of negative window", edges, 2, (vars) => vars.vr - vars.negativeWidth),
    ad("before negative window", edges, 0.7, (vars) => vars.vr - vars.negativeWidth - 1),
    ad("opposite", edges, 0.3, (vars) => vars.vr + 128),
    ad(
      "in the window",
      [],
      5,
      (vars, pick) => vars.vr - vars.negativeWidth + (pick % (vars.positiveWidth + vars.negativeWidth)),
    ),
    ad("anywhere", [], 1, (_, pick) => pick),
    ...ALL_NUMBERS.map((ns) =>
      ad(`${ns}`, [0, 127, 128, 255].includes(ns) ? ["numbers", "every N(S)"] : ["every N(S)"], 0, () => ns),
    ),
    frameClass(
      "BD",
      ["core", "moves"],
      4,
      user("BD", () => 0),
    ),
    frameClass("Unlock", CORE, 5, (vars) => control(vars, "00")),
    frameClass("Set V(R)", ["core"], 3, (vars, { pick }) =>
      control(vars, `8200${hexOf(pick || vars.vr + 7)}`),
    ),
    ...ALL_NUMBERS.map((vr) =>
      frameClass(
        `Set V(R) ${vr}`,
        [0, 127, 128, 130, 255].includes(vr) ? ["sweep", "every V(R)"] : ["every V(R)"],
        vr > 250 ? 0.3 : 0,
        (vars) => control(vars, `8200${hexOf(vr)}`),
      ),
    ),
    { label: "no buffer", tags: ["core", "moves"], weight: 3, make: () => ({ type: "buffer", free: false }) },
    { label: "release", tags: ["core", "moves"], weight: 7, make: () => RELEASE },
    ...(hasCheck(profile, "commandCheck") ? badCommands : []).map((data, at) =>
      frameClass(`BC ${data}`, at ? SWEEP : ["core"], 0.1, (vars) => control(vars, data)),
    ),
    ...[1, 249, 250, most].flatMap((length, at) => [
      frameClass(
        `AD of size ${at + 1}`,
        SWEEP,
        0.1,
        user("AD", (vars) => vars.vr, length),
      ),
      frameClass(
        `BD of size ${at + 1}`,
        SWEEP,
        0.1,
        user("BD", () => 0, length),
      ),
    ]),
    ...Object.entries(samples).flatMap(([name, sample], index) => [
      ...Object.entries(damageFor(profile)).map(([how, damage], at) => {
        // Without bad commands, some other frame must lead to E9 in every state.
        const isCore = index === 0 && at === 0 && !hasCheck(profile, "commandCheck");
        const tags = isCore ? ["core"] : SWEEP;
        return frameClass(`${name}, ${how}`, tags, 0.02, (vars, turn) => damage(sample(vars, turn)));
      }),
      ...(profile.without.includes("fill") ? [] : [1, 2, 6]).map((fill) =>
        frameClass(
          `${name}, ${fill} fill`,
          SWEEP,
          0.3,
          (vars, turn) => encode(sample(vars, turn)) + "55".repeat(fill),
        ),
      ),
    ]),
  ];
}
