import { withCrc16 } from "../../../../machines/octets/crc16.js";
import { flip, lengthOf, slice } from "../../../../machines/octets/hex.js";
import type { Frame } from "../../../../machines/telecommand/frame.js";
import type { FrameFormat } from "../../../../machines/telecommand/frame-format.js";
import type { Profile } from "../../../profile/profile.js";
import { upTo } from "../../scripts.js";
import { frameOptionsOf, framesOf } from "../frames.js";

type Damage = (good: Frame) => string;

/** The words of `without` for the checks that `validation` stands for. */
export const FRAME_CHECKS = [
  "lengthCheck",
  "fecfCheck",
  "versionCheck",
  "typeCheck",
  "scidCheck",
  "vcidCheck",
] as const;

export type Check = (typeof FRAME_CHECKS)[number];

export function hasCheck({ without }: Profile, check: Check | "commandCheck"): boolean {
  if (without.includes(check)) return false;
  if (check === "fecfCheck" && without.includes("fecf")) return false;
  return check === "commandCheck" || !without.includes("validation");
}

export const badCommands = [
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

function eachBit({ encode }: FrameFormat, field: "scid" | "vcid", bits: number): Record<string, Damage> {
  const damage = (bit: number): [string, Damage] => [
    `${field.toUpperCase()} bit ${bit}`,
    (good) => encode({ ...good, [field]: good[field] ^ (1 << bit) }),
  ];
  return Object.fromEntries(upTo(bits).map(damage));
}

/** The ways to make a good frame invalid (6.6 to 6.8), for the checks that the profile has. */
export function damageFor(profile: Profile): Record<string, Damage> {
  const format = framesOf(profile);
  const { encode, header, fecf } = format;
  const sizeOf = ({ data }: Frame): number => header + lengthOf(data) + fecf;
  const has = (check: Check): boolean => hasCheck(profile, check);
  // What lies beyond the Frame Length is fill (6.6.2b), and only the FECF shows that it is not.
  const takesFill = has("lengthCheck") && !profile.without.includes("fill");
  const groups: [boolean, Record<string, Damage>][] = [
    [
      has("versionCheck"),
      {
        "version 1": (good) => encode({ ...good, version: good.version ^ 1 }),
        "version 2": (good) => encode({ ...good, version: good.version ^ 2 }),
      },
    ],
    [has("typeCheck"), { "reserved type": (good) => encode({ ...good, frameType: "AC" }) }],
    [has("scidCheck"), eachBit(format, "scid", frameOptionsOf(profile).uslp ? 16 : 10)],
    [has("vcidCheck"), eachBit(format, "vcid", 6)],
    [
      has("fecfCheck"),
      {
        "first FECF octet": (good) => flip(encode(good), sizeOf(good) - 2, 0x80),
        "second FECF octet": (good) => flip(encode(good), sizeOf(good) - 1, 0x01),
        "data bit": (good) => flip(encode(good), sizeOf(good) - 3, 0x10),
      },
    ],
    [
      has("lengthCheck"),
      {
        "length one too large": (good) => encode(good, sizeOf(good) + 1),
        "length 256 too large": (good) => encode(good, sizeOf(good) + 256),
        "no data field": (good) => encode({ ...good, data: "" }),
        "last octet lost": (good) => slice(encode(good), 0, sizeOf(good) - 1),
        "header alone": (good) => slice(encode(good), 0, header),
        "three octets": (good) => withCrc16(slice(encode(good), 0, 1)),
      },
    ],
    [takesFill && has("fecfCheck"), { "length one too small": (good) => encode(good, sizeOf(good) - 1) }],
    [
      takesFill,
      { "length below the minimum": (good) => encode({ ...good, data: slice(good.data, 0, 1) }, 2) },
    ],
  ];
  return Object.assign({}, ...groups.filter(([isSent]) => isSent).map(([, damage]) => damage));
}
