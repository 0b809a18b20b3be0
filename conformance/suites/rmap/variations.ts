import { flip, hexOf, lengthOf, octetAt, slice } from "../../../machines/octets/hex.js";
import { encodeHeader, withCrc } from "../../../machines/rmap/packet.js";
import { upTo } from "../scripts.js";
import { ADDRESSES } from "./characteristics.js";
import { accessWithin, addressAt, type Draft, dataFor, lengthFor, octetsOf } from "./commands.js";

/** A packet made from a good command; nothing where the variation does not apply. */
export type Variation = (
  draft: Draft,
) => string | { readonly packet: string; readonly eep: true } | undefined;
type Change = (draft: Draft) => Partial<Draft> | undefined;

export const LONGEST_TESTED = 0x21000;

export function changed(change: Change, finish: Variation = octetsOf): Variation {
  return (draft) => {
    const changes = change(draft);
    const other = { ...draft, ...changes };
    return changes &&
      other.address >= 0 &&
      other.address < ADDRESSES &&
      other.length >= 0 &&
      other.length <= LONGEST_TESTED
      ? finish(other)
      : undefined;
  };
}

const capacity = ({ setup, traits }: Draft): number => setup.memorySize * traits.addressUnit;
const octetsIn = (draft: Draft): number => draft.length / lengthFor(draft, 1);
const sized = (octets: (draft: Draft) => number): Variation =>
  changed((draft) => ({ length: lengthFor(draft, octets(draft)) }));
const placed = (offset: (draft: Draft) => number): Variation =>
  changed((draft) => ({ address: addressAt(draft, offset(draft)) }));
const withEep = (packet: string): ReturnType<Variation> => ({ packet, eep: true });
const other = (wrong: readonly number[], accepted: readonly number[]): number | undefined =>
  wrong.find((value) => !accepted.includes(value));

// 0xfe is the default address, which a target may answer to as well as its own (5.1.2).
const wrongTarget =
  (bit: number): Change =>
  ({ target, traits }) => {
    const wrong = other(
      [target ^ bit, ...upTo(254)],
      [0xfe, 0xff, target, ...traits.logicalAddresses, ...upTo(32)],
    );
    return wrong === undefined ? undefined : { target: wrong };
  };
const wrongKey =
  (bit: number): Change =>
  ({ key, traits }) => {
    const wrong = other([key ^ bit, ...upTo(256)], [key, ...traits.keys]);
    return wrong === undefined ? undefined : { key: wrong };
  };
const outside: Change = (draft) => ({ address: addressAt(draft, capacity(draft)) });
const hasData =
  (make: Variation): Variation =>
  (draft) =>
    draft.operation === "read" ? undefined : make(draft);
const badDataCrc = hasData((draft) => flip(octetsOf(draft), lengthOf(octetsOf(draft)) - 1, 0x40));
const tooLittle = hasData((draft) =>
  draft.length > 0 ? octetsOf(draft, draft.length - 1) : encodeHeader(draft),
);
const tooMuch: Variation = (draft) => `${octetsOf(draft)}5a`;
const eep: Variation = (draft) => withEep(octetsOf(draft));

export const earlyDraftChecksum: Variation = (draft) => {
  const header = slice(encodeHeader(draft), 0, -1);
  const summed = header + hexOf(-upTo(lengthOf(header)).reduce((sum, at) => sum + octetAt(header, at), 0));
  return summed === encodeHeader(draft) ? undefined : summed;
};

/** One for each row of the table. */
export const BASIC: Record<string, Variation> = {
  good: octetsOf,
  "wrong Header CRC": (draft) => flip(octetsOf(draft), lengthOf(encodeHeader(draft)) - 1, 0x01),
  "no Header CRC": (draft) => slice(encodeHeader(draft), 0, -1),
  "EEP after the header": (draft) => withEep(encodeHeader(draft)),
  "another protocol": changed(() => ({ protocol: 2 })),
  "as a reply": changed(() => ({ packetType: 0 })),
  "unused type": changed(() => ({ packetType: 2 })),
  "wrong key": changed(wrongKey(1)),
  "wrong logical address": changed(wrongTarget(2)),
  "outside memory": changed(outside),
  "length 0": sized(() => 0),
  "wrong Data CRC": badDataCrc,
  "too little data": tooLittle,
  "too much data": tooMuch,
  EEP: hasData(eep),
  "one word more than the buffer": changed(({ setup, traits }) => ({
    length: (Math.floor(setup.verifyBufferSize / traits.wordSize) + 1) * traits.wordSize,
  })),
  "length 3": changed(() => ({ length: 3 })),
  "length 8": changed(() => ({ length: 8 })),
};

const REPLY_ADDRESSES = [
  ...[
    "00000000",
    "00000102",
    "00010002",
    "00010200",
    "00540800",
    // The last path address, and the first logical one.
    "0000001f",
    "00000020",
    "0000000102030405",
    "0000000000000000",
    "000000000000000000000000",
    "0000000000000000000000ff",
    "010000000000000000000000",
  ],
  ...upTo(12).map((at) => slice("99aabbccddee112233445566", 0, at + 1).padStart(8 * ((at >> 2) + 1), "0")),
];

const FLAWS: Record<string, Variation> = {
  "wrong Data CRC": badDataCrc,
  "too little data": tooLittle,
  "too much data": tooMuch,
  EEP: eep,
};
const MISTAKES: Record<string, Change> = {
  key: wrongKey(0x80),
  address: wrongTarget(0x40),
  place: outside,
  length: () => ({ length: 0 }),
  size: ({ setup }) => ({ length: setup.verifyBufferSize + 8 }),
};

const each = <V>(
  values: readonly V[],
  name: string,
  make: (value: V) => Variation,
): Record<string, Variation> => Object.fromEntries(values.map((value) => [`${name} ${value}`, make(value)]));

/** Both sides of every size and place. */
export const EDGES: Record<string, Variation> = {
  ...each([1, 2, 4, 5, 6, 7, 9, 10, 12, 16, 255, 256, 257], "length", (length) =>
    changed(() => ({ length })),
  ),
  ...each([1, 2, 3, 5], "offset", (offset) => changed(({ address }) => ({ address: address + offset }))),
  "the whole buffer": changed(({ setup }) => ({ length: setup.verifyBufferSize })),
  "the longest": sized(({ traits }) => traits.maxLength),
  "one word too long": sized(({ traits }) => traits.maxLength + traits.wordSize),
  "up to the end": placed((draft) => capacity(draft) - octetsIn(draft)),
  "across the end": placed((draft) => capacity(draft) - octetsIn(draft) + 1),
  "the last word": changed((draft) => ({
    address: addressAt(draft, capacity(draft) - draft.traits.wordSize),
    length: lengthFor(draft, draft.traits.wordSize),
  })),
  "across the start": changed(({ address, traits }) => ({
    address: address - Math.ceil(traits.wordSize / traits.addressUnit),
  })),
  "the whole memory": sized(capacity),
  "more than the memory": sized((draft) => capacity(draft) + draft.traits.wordSize),
  ...each([1, 2, 3, 4], "another address octet", (octet) =>
    changed(({ address }) => ({
      address: address + (Math.floor(address / 256 ** octet) % 256 < 128 ? 128 : -128) * 256 ** octet,
    })),
  ),
};

function narrowWord(size: number, offset: (draft: Draft) => number): Variation {
  return changed((draft) => {
    const { setup, traits } = draft;
    const address = setup.memoryBase + Math.floor(offset(draft) / traits.addressUnit);
    return traits.narrowWords.includes(size) ? { address, length: lengthFor(draft, size) } : undefined;
  });
}

/** Each narrower word in every lane, aligned or not, and at the end of memory. */
export const NARROW: Record<string, Variation> = Object.assign(
  {},
  ...[1, 2, 4].map((size) => ({
    ...each(upTo(8), `word of ${size} at`, (offset) => narrowWord(size, () => offset)),
    [`word of ${size} at the end`]: narrowWord(size, (draft) => capacity(draft) - size),
  })),
);

export const LENGTHS: Record<string, Variation> = {
  ...each([0x0100, 0xffff, 0x10000, 0x10104], "long", (length) => changed(() => ({ length }))),
  "the longest packet": changed(({ traits, longestData }) =>
    Number.isFinite(longestData) ? { length: accessWithin(traits, longestData) } : undefined,
  ),
};

/** Every field made wrong, and errors in pairs. */
export const FIELDS: Record<string, Variation> = {
  ...each([2, 4, 8, 16, 32, 64, 128], "key bit", (bit) => changed(wrongKey(bit))),
  ...each([1, 4, 8, 16, 32, 64, 128], "logical address bit", (bit) => changed(wrongTarget(bit))),
  ...each([0, 3, 0x81], "protocol", (protocol) => changed(() => ({ protocol }))),
  ...each(REPLY_ADDRESSES, "reply address", (replyAddress) => changed(() => ({ replyAddress }))),
  ...each([0x20, 0xfe], "initiator", (initiator) => changed(() => ({ initiator }))),
  ...each([0, 0x00ff, 0x8001, 0xffff], "transaction", (transaction) => changed(() => ({ transaction }))),
  ...each(upTo(15), "damaged header octet", (at) => (draft) => flip(octetsOf(draft), at, 0x20)),
  ...each(
    [0x100, 0x10000, 0x800000],
    "declaring more by",
    (more) => (draft) =>
      encodeHeader({ ...draft, length: draft.length + more }) +
      slice(octetsOf(draft), lengthOf(encodeHeader(draft))),
  ),
  ...each(upTo(3), "other key", (at) =>
    changed(({ traits }) => (traits.keys[at] === undefined ? undefined : { key: traits.keys[at] })),
  ),
  ...each([0, 1, -1], "other logical address", (at) =>
    changed(({ traits }) =>
      traits.logicalAddresses.length ? { target: traits.logicalAddresses.at(at) ?? 0xfe } : undefined,
    ),
  ),
  ...Object.assign(
    {},
    ...["start", "end", "past the end"].map((side) =>
      each(upTo(3), `${side} of range`, (at) =>
        changed((draft) => {
          const range = draft.traits.addressRanges[at];
          const words = Math.ceil(octetsIn(draft) / draft.traits.addressUnit);
          return (
            range && {
              address: range.base + (side === "start" ? 0 : range.size - (side === "end" ? words : 0)),
            }
          );
        }),
      ),
    ),
    ...Object.entries(MISTAKES).map(([name, mistake]) => ({
      ...Object.fromEntries(
        Object.entries(FLAWS).map(([flaw, finish]) => [
          `wrong ${name} and ${flaw}`,
          changed(mistake, finish),
        ]),
      ),
      [`wrong ${name} with a reply address`]: changed((draft) => ({
        ...mistake(draft),
        replyAddress: "00010002",
      })),
    })),
  ),
  "wrong key and logical address": changed((draft) => ({ ...wrongKey(1)(draft), ...wrongTarget(1)(draft) })),
  "damaged data": hasData((draft) => flip(octetsOf(draft), lengthOf(encodeHeader(draft)), 0x01)),
  "one octet too many under the CRC": hasData(
    (draft) => encodeHeader(draft) + withCrc(dataFor(draft, draft.length + 1)),
  ),
  "far too much data": (draft) => octetsOf(draft) + "a5".repeat(300),
  "too much data and EEP": (draft) => withEep(`${octetsOf(draft)}00`),
  "a zero octet too many": (draft) => `${octetsOf(draft)}00`,
};

/** EOP and EEP after each octet, with and without a Reply Address. */
export const ENDINGS: Record<string, Variation> = Object.fromEntries(
  ["", "00000102"].flatMap((replyAddress) =>
    upTo(replyAddress ? 28 : 24).flatMap((at) =>
      [false, true].map((isEep): [string, Variation] => [
        `${isEep ? "EEP" : "EOP"} after octet ${at + 1}${replyAddress && " with a reply address"}`,
        changed(
          () => (replyAddress ? { replyAddress } : {}),
          (draft) => {
            const packet = slice(octetsOf(draft), 0, at + 1);
            return lengthOf(packet) <= at ? undefined : isEep ? withEep(packet) : packet;
          },
        ),
      ]),
    ),
  ),
);
