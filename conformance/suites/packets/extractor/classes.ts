import { flip, hexOf, lengthOf, slice } from "../../../../machines/octets/hex.js";
import { encodeEncapsulation, IDLE_PROTOCOL } from "../../../../machines/packets/encapsulation.js";
import { COUNTS, lastCount, type PacketExtractor } from "../../../../machines/packets/extractor/variables.js";
import { encodeSpacePacket, IDLE_APID, type SpaceHeader } from "../../../../machines/packets/space-packet.js";
import type { Profile } from "../../../profile/profile.js";
import type { InputClass, Turn } from "../../contract/generation.js";
import { pattern } from "../../payloads.js";
import { upTo } from "../../scripts.js";

type Octets = (vars: Readonly<PacketExtractor["vars"]>, turn: Turn) => string;

export const [HERE, ELSEWHERE] = [0x123, 0x523];
export const PRIVATE = 7;
const [TELECOMMANDS, EXTENDED] = [0x077, 6];
export const LONGEST_UNIT = 70_000;

/** Its count is this far past the last of its APID. */
const space =
  (apid: number, step = 1, header: Partial<SpaceHeader> = {}, length?: number): Octets =>
  (vars, { serial, pick, data }) =>
    encodeSpacePacket(
      { apid, count: ((lastCount(vars, apid) ?? 4) + step + COUNTS) % COUNTS, ...header },
      data ?? pattern(serial, length ?? 2 + (pick % 9)),
    );

const encapsulated =
  (protocol: number, header: number, length?: number, secondOctet?: number): Octets =>
  (_, { serial, pick, data }) =>
    encodeEncapsulation(protocol, header, data ?? pattern(serial, length ?? 2 + (pick % 9)), secondOctet);

const joined =
  (...parts: Octets[]): Octets =>
  (vars, { serial, pick, data }) =>
    parts
      .map((part, at) => part(vars, { serial: serial + at, pick, data: at === 0 ? data : undefined }))
      .join("");

const changed =
  (part: Octets, change: (octets: string) => string): Octets =>
  (vars, turn) =>
    change(part(vars, turn));

const KINDS: Record<string, Octets> = {
  "Space Packet": space(ELSEWHERE),
  "Space Packet after a gap": space(ELSEWHERE, 2),
  "Idle Packet": space(IDLE_APID),
  ...Object.fromEntries(
    [2, 4, 8].map((header) => [`Encapsulation Packet ${header}`, encapsulated(PRIVATE, header)]),
  ),
  ...Object.fromEntries(
    [1, 2, 4, 8].map((header) => [
      `Encapsulation Idle Packet ${header}`,
      encapsulated(IDLE_PROTOCOL, header),
    ]),
  ),
  ...Object.fromEntries(
    [2, 4, 8].map((header) => [`empty Idle Packet ${header}`, encapsulated(IDLE_PROTOCOL, header, 0)]),
  ),
};

export function classes({ limits }: Profile): InputClass<PacketExtractor>[] {
  const unit = (label: string, tag: string, weight: number, octets: Octets): InputClass<PacketExtractor> => ({
    label,
    tags: [tag],
    weight,
    make: ({ vars }, turn) => {
      const data = octets(vars, turn);
      return lengthOf(data) <= (limits.maxUnitLength ?? LONGEST_UNIT) ? { type: "unit", data } : undefined;
    },
  });
  const kinds = Object.entries(KINDS);
  const next = space(HERE);
  const short = (octets: string): string => slice(octets, 0, lengthOf(octets) - 1);
  return [
    unit("next count", "core", 10, next),
    unit("a count skipped", "core", 2, space(HERE, 2)),
    unit("count 16383", "core", 1, space(HERE, 1, { count: COUNTS - 1 })),
    unit("cut short", "core", 1, changed(next, short)),
    ...kinds.flatMap(([name, kind], at) => [
      unit(name, at < 4 || at === 6 ? "core" : "sweep", 1, kind),
      unit(`${name}, then a Space Packet`, "sweep", 0.5, joined(kind, next)),
      ...kinds.map(([other, second]) => unit(`${name}, then ${other}`, "pairs", 0.02, joined(kind, second))),
    ]),
    ...[0, -1, 257, 8193].map((step) => unit(`count ${step} on`, "sweep", 0.3, space(HERE, step))),
    ...[0, 255, 4095, 8191].map((count) => unit(`count ${count}`, "sweep", 0.3, space(HERE, 1, { count }))),
    ...[0, 1, 2].map((flags) => unit(`sequence flags ${flags}`, "sweep", 0.2, space(HERE, 1, { flags }))),
    unit("with a secondary header", "sweep", 0.5, space(0x222, 1, { hasSecondaryHeader: true }, 12)),
    ...[1, 2].map((step) =>
      unit(`telecommand ${step} on`, "sweep", 0.5, space(TELECOMMANDS, step, { isTelecommand: true })),
    ),
    ...[0, ...upTo(11).flatMap((bit) => [HERE ^ (1 << bit), IDLE_APID ^ (1 << bit)])].map((apid) =>
      unit(`APID ${apid}`, "sweep", 0.05, space(apid, 3)),
    ),
    ...[1, 256, 257, 32_769, 65_536].map((length) =>
      unit(`Space Packet with ${length} octets`, "sizes", 0, joined(space(ELSEWHERE, 1, {}, length), next)),
    ),
    ...[
      [2, 1],
      [2, 253],
      [4, 252],
      [4, 65_531],
      [8, 1],
      [8, 65_536],
    ].map(([header = 2, length]) =>
      unit(
        `Encapsulation Packet ${header} with ${length} octets`,
        "sizes",
        0,
        joined(encapsulated(PRIVATE, header, length), next),
      ),
    ),
    ...[1, 2, 3, 4].map((protocol) => unit(`protocol ${protocol}`, "sweep", 0.1, encapsulated(protocol, 2))),
    unit("extended protocol", "sweep", 0.2, joined(encapsulated(EXTENDED, 4, 3, 0xa5), next)),
    unit("forty packets", "sizes", 0.2, joined(...upTo(40).map((at) => space(HERE, at + 1)))),
    unit(
      "half a header",
      "sweep",
      0.3,
      changed(next, (octets) => slice(octets, 0, 3)),
    ),
    ...[2, 4, 8].map((header) =>
      unit(
        `Encapsulation Packet ${header} cut short`,
        "sweep",
        0.2,
        changed(encapsulated(PRIVATE, header), short),
      ),
    ),
    unit("a given number of packets", "widths", 0, (vars, turn) =>
      turn.pick > 0
        ? joined(...upTo(turn.pick).map((at) => space(HERE, at + 1, {}, 1)))(vars, turn)
        : next(vars, turn),
    ),
    unit("a given number of APIDs", "widths", 0, (vars, turn) =>
      joined(...upTo(turn.pick + 1).map((at) => space(ELSEWHERE + at, 1 + (turn.serial & at & 1), {}, 1)))(
        vars,
        turn,
      ),
    ),
    unit("a header of zeros", "widths", 0, joined(space(0, 1, { count: 0, flags: 0 }, 1), space(HERE))),
    unit("a length less than its header", "sweep", 0.2, () => `${hexOf(0xfd)}00`),
    ...[3, 4, 5, 6].map((version) =>
      unit(
        `version ${version}`,
        "sweep",
        0.1,
        changed(next, (octets) => flip(octets, 0, version << 5)),
      ),
    ),
  ];
}
