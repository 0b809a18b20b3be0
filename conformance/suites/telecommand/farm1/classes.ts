import { withCrc16 } from "../../../../machines/octets/crc16.js";
import { flip, hexOf, lengthOf, slice } from "../../../../machines/octets/hex.js";
import { memo } from "../../../../machines/octets/memo.js";
import type { Farm1, Farm1Input, Farm1Variables } from "../../../../machines/telecommand/farm1/variables.js";
import { encodeFrame, type Frame } from "../../../../machines/telecommand/frame.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass, Turn } from "../../contract/generation.js";
import { payload } from "../../payloads.js";
import { longestData } from "../wire.js";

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

function frame(
  { scid, vcid }: Pick<Vars, "scid" | "vcid">,
  frameType: Frame["frameType"],
  ns: number,
  data: string,
): Frame {
  return { version: 0, frameType, spare: 0, scid, vcid, ns: ns & 0xff, data };
}

const control = (vars: Vars, data: string): string => encodeFrame(frame(vars, "BC", 0, data));

const BAD_COMMANDS = [
  "01",
  "80",
  "82",
  "0000",
  "0055",
  "8200",
  "000000",
  "820105",
  "828005",
  "830005",
  "020005",
  "82000500",
  "00820005",
];

/** Each makes a good frame invalid in one way (6.6 to 6.8). */
const DAMAGE: Record<string, (good: Frame) => string> = {
  "version 1": (good) => encodeFrame({ ...good, version: 1 }),
  "version 2": (good) => encodeFrame({ ...good, version: 2 }),
  "reserved type": (good) => encodeFrame({ ...good, frameType: "AC" }),
  ...Object.fromEntries(
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((bit) => [
      `SCID bit ${bit}`,
      (good: Frame) => encodeFrame({ ...good, scid: good.scid ^ (1 << bit) }),
    ]),
  ),
  ...Object.fromEntries(
    [0, 1, 2, 3, 4, 5].map((bit) => [
      `VCID bit ${bit}`,
      (good: Frame) => encodeFrame({ ...good, vcid: good.vcid ^ (1 << bit) }),
    ]),
  ),
  "first FECF octet": (good) => flip(encodeFrame(good), lengthOf(good.data) + 5, 0x80),
  "second FECF octet": (good) => flip(encodeFrame(good), lengthOf(good.data) + 6, 0x01),
  "data bit": (good) => flip(encodeFrame(good), 4 + lengthOf(good.data), 0x10),
  "length one too large": (good) => encodeFrame(good, lengthOf(good.data) + 8),
  "length 256 too large": (good) => encodeFrame(good, lengthOf(good.data) + 7 + 256),
  "no data field": (good) => encodeFrame({ ...good, data: "" }),
  "last octet lost": (good) => slice(encodeFrame(good), 0, lengthOf(good.data) + 6),
  "header alone": (good) => slice(encodeFrame(good), 0, 5),
  "three octets": (good) => withCrc16(slice(encodeFrame(good), 0, 1)),
};

/** What lies beyond the Frame Length is fill (6.6.2b), so these need an adapter that takes fill. */
const TOO_SMALL: typeof DAMAGE = {
  "length one too small": (good) => encodeFrame(good, lengthOf(good.data) + 6),
  "length below the minimum": (good) => encodeFrame({ ...good, data: slice(good.data, 0, 1) }, 2),
};

export function classes(profile: Profile): InputClass<Farm1>[] {
  const most = longestData(profile);
  const has = (feature: string): boolean => !profile.without.includes(feature);
  const user =
    (frameType: "AD" | "BD", ns: (vars: Vars, pick: number) => number | undefined, length = 2): Octets =>
    (vars, { serial, pick }) => {
      const [number, data] = [ns(vars, pick), payload(profile, serial, length + (pick % 4), most)];
      return number === undefined || !data ? undefined : encodeFrame(frame(vars, frameType, number, data));
    };
  // The exhaustive level sends millions of these, so each is made once. Four payloads are enough to tell neighbours apart.
  const adFrame = memo((key: number): Farm1Input | undefined => {
    const data = payload(profile, key & 3, 2, most);
    const channel = { scid: key >> 16, vcid: (key >> 10) & 63 };
    return data
      ? Object.freeze({ type: "frame", frame: encodeFrame(frame(channel, "AD", key >> 2, data)) })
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
        turn.pick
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
    AD: (vars, { serial }) => frame(vars, "AD", vars.vr, payload(profile, serial, 3, most) ?? "00"),
    BD: (vars, { serial }) => frame(vars, "BD", 0, payload(profile, serial, 3, most) ?? "00"),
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
    ...BAD_COMMANDS.map((data, at) =>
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
    ...Object.entries(samples).flatMap(([name, sample]) => [
      ...Object.entries(has("validation") ? { ...DAMAGE, ...(has("fill") && TOO_SMALL) } : {}).map(
        ([how, damage]) =>
          frameClass(`${name}, ${how}`, SWEEP, 0.02, (vars, turn) => damage(sample(vars, turn))),
      ),
      ...(has("fill") ? [1, 2, 6] : []).map((fill) =>
        frameClass(
          `${name}, ${fill} fill`,
          SWEEP,
          0.3,
          (vars, turn) => encodeFrame(sample(vars, turn)) + "55".repeat(fill),
        ),
      ),
    ]),
  ];
}
