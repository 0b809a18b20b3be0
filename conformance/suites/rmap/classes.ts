import { lengthOf } from "../../../machines/octets/hex.js";
import { encodeHeader, operationOf, withCrc } from "../../../machines/rmap/packet.js";
import { traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import type { RmapTarget } from "../../../machines/rmap/rmap-target/variables.js";
import type { Profile } from "../../profile/profile.js";
import type { InputClass, Script } from "../contract/generation.js";
import { upTo } from "../scripts.js";
import { characteristicsOf, hasNarrowWords } from "./characteristics.js";
import { accessWithin, addressAt, codeFor, type Draft, draftOf, octetsOf } from "./commands.js";
import {
  BASIC,
  changed,
  EDGES,
  ENDINGS,
  earlyDraftChecksum,
  FIELDS,
  LENGTHS,
  LONGEST_TESTED,
  NARROW,
  type Variation,
} from "./variations.js";

const NAMES = {
  write: "write",
  verifiedWrite: "verified write",
  read: "read",
  readModifyWrite: "read-modify-write",
} as const;

/** Tests work on this many octets at each end of memory. */
const WINDOW = 16;
const PIECES = upTo(WINDOW);

export const readBack: Script<RmapTarget> = [...PIECES.map((at) => `read back ${at}`), "read back the end"];
export const fill: Script<RmapTarget> = [...PIECES.map((at) => `fill ${at}`), "fill the end"];

const DRAFT_HINT =
  "This header ends in the checksum of the early RMAP draft (its octets sum to zero), not in the CRC of 5.2. A target that answers it follows that draft, and is incompatible with the standard.";

/** The piece with this index, when the window is covered by as few commands as the target allows. */
function piece(index: number | "end"): Variation {
  return changed((draft) => {
    const { traits, setup, code, operation } = draft;
    const capacity = setup.memorySize * traits.addressUnit;
    const most = Math.min(
      code & 1 ? WINDOW : traits.wordSize,
      traits.maxLength,
      capacity,
      draft.longestData,
      operation === "verifiedWrite" ? setup.verifyBufferSize : WINDOW,
    );
    const fitting = accessWithin(traits, most);
    const length = fitting <= most ? fitting : 0;
    const words = { setup, traits: { ...traits, wordSize: Math.min(traits.wordSize, fitting) } };
    if (index === "end")
      return capacity > WINDOW ? { address: addressAt(words, capacity - length), length } : undefined;
    return length > 0 && index * length < Math.min(WINDOW, capacity)
      ? { address: addressAt(words, Math.min(index * length, capacity - length)), length }
      : undefined;
  });
}

export function classes(profile: Profile): InputClass<RmapTarget>[] {
  const command = (
    label: string,
    tags: readonly string[],
    weight: number,
    code: number | undefined,
    vary: Variation,
    hint?: string,
  ): InputClass<RmapTarget> => ({
    label,
    tags,
    weight,
    hint,
    make: ({ vars }, { serial, pick, data }) => {
      if (code === undefined) return undefined;
      const usual = draftOf(profile, vars, code, serial);
      const draft: Draft = data === undefined ? usual : { ...usual, data, length: lengthOf(data) };
      const made = vary(
        pick ? { ...draft, address: addressAt(draft, pick % 12), transaction: pick & 0xffff } : draft,
      );
      return typeof made === "string"
        ? { type: "packet", packet: made, eep: false }
        : made && { type: "packet", ...made };
    },
  });
  const family = (
    name: string,
    code: number,
    variations: Record<string, Variation>,
    tags: readonly string[],
    weight: number,
  ): InputClass<RmapTarget>[] =>
    Object.entries(variations).map(([how, vary]) =>
      command(`${name}, ${how}`, tags, how === "good" ? 20 : weight, code, vary),
    );
  const main = Object.entries(NAMES).map(([operation, name]) => ({
    name,
    code:
      codeFor(profile, operation as keyof typeof NAMES) ??
      { write: 11, verifiedWrite: 15, read: 3, readModifyWrite: 7 }[operation] ??
      0,
  }));
  const others = upTo(16).filter((code) => operationOf(code) && !main.some((one) => one.code === code));
  const [writing, reading] = [codeFor(profile, "write", "verifiedWrite"), codeFor(profile, "read")];
  const withData: Variation = (draft) => encodeHeader(draft) + withCrc("11223344");
  const unit = traitsOf(characteristicsOf(profile), undefined).addressUnit;
  return [
    command("the early draft's checksum", ["core"], 0.1, 0b0011, earlyDraftChecksum, DRAFT_HINT),
    ...main.flatMap(({ name, code }) => [
      ...family(name, code, BASIC, ["core"], 1),
      ...family(name, code, EDGES, ["sweep", "edges"], 0.5),
      ...family(name, code, NARROW, ["sweep", "edges"], hasNarrowWords(profile) ? 0.3 : 0),
      ...family(name, code, LENGTHS, ["lengths"], 0),
      ...family(name, code, FIELDS, ["sweep"], 0.02),
      ...family(name, code, ENDINGS, ["sweep"], 0.02),
    ]),
    ...others.flatMap((code) => [
      ...family(`code ${code}`, code, BASIC, code === 9 ? ["core"] : ["sweep", "faulty"], 0.2),
      ...family(`code ${code}`, code, EDGES, ["sweep", "edges"], 0.05),
      ...family(`code ${code}`, code, NARROW, ["sweep"], 0),
    ]),
    ...upTo(4).flatMap((packetType) =>
      upTo(16).flatMap((code) =>
        Object.entries({ alone: encodeHeader, "with data": withData }).map(([how, finish]) =>
          command(
            `type ${packetType}, code ${code}, ${how}`,
            packetType === 1 && code === 6 ? ["core"] : ["sweep"],
            0.05,
            code,
            changed(() => ({ packetType, length: 4 }), finish),
          ),
        ),
      ),
    ),
    ...[0, 1, 3].map(
      (offset): InputClass<RmapTarget> => ({
        label: `fault at ${offset}`,
        tags: offset === 1 ? ["core"] : [],
        weight: 0.1,
        make: ({ vars }) =>
          vars.faults.length === 0
            ? {
                type: "memoryFault",
                address: vars.memoryBase + Math.min(Math.floor(offset / unit), vars.memorySize - 1),
              }
            : undefined,
      }),
    ),
    ...[...PIECES, "end" as const].flatMap((at) => [
      command(`read back ${at === "end" ? "the end" : at}`, [], at === 0 ? 30 : 1, reading, piece(at)),
      command(`fill ${at === "end" ? "the end" : at}`, [], 0.1, writing, piece(at)),
    ]),
    command(
      "read back past a fault",
      [],
      0.1,
      reading,
      changed((draft) => ({ address: addressAt(draft, 2) })),
    ),
    command(
      "read back before a fault",
      [],
      0.1,
      reading,
      changed(({ traits }) => ({ length: traits.wordSize })),
    ),
    command(
      "read back all",
      [],
      0,
      reading,
      changed(({ setup, traits, longestData }) => ({
        length: Math.min(
          setup.memorySize * traits.addressUnit,
          traits.maxLength,
          accessWithin(traits, Math.min(longestData, LONGEST_TESTED)),
        ),
      })),
    ),
    command(
      "read back as much as was written",
      [],
      0,
      reading,
      changed(({ setup, traits }) => {
        const written = (setup as RmapTarget["vars"]).memory.reduce(
          (end, run) => Math.max(end, run.at + lengthOf(run.data)),
          0,
        );
        const length = written - setup.memoryBase * traits.addressUnit + traits.wordSize;
        return length > 0
          ? {
              length: accessWithin(
                traits,
                Math.min(length, traits.maxLength, setup.memorySize * traits.addressUnit),
              ),
            }
          : undefined;
      }),
    ),
    ...(["verifiedWrite", "write"] as const).map((operation) =>
      command(
        `good ${NAMES[operation]} aside`,
        [],
        2,
        codeFor(profile, operation, "write", "verifiedWrite"),
        changed(
          (draft) => ({
            address: addressAt(
              draft,
              Math.min(WINDOW, draft.setup.memorySize * draft.traits.addressUnit) - draft.length,
            ),
          }),
          octetsOf,
        ),
      ),
    ),
  ];
}
