import { bitsOf, hexOfBits, inverted } from "../../../../machines/octets/bits.js";
import { hexOf } from "../../../../machines/octets/hex.js";
import { encodeCodeblock, INFORMATION_OCTETS, START, TAIL } from "../../../../machines/telecommand/cltu.js";
import type { CltuReceiver } from "../../../../machines/telecommand/cltu-receiver/variables.js";
import type { Families } from "../../contract/families.js";
import { onlyIf, upTo } from "../../scripts.js";
import { LIKE_TELECOMMAND } from "../frames.js";
import { cltuOf } from "./classes.js";

const recover = [
  onlyIf<CltuReceiver>(({ state }) => state === "S3", "rest of the codeblock", "tail"),
  onlyIf<CltuReceiver>(({ state }) => state === "S1", "activate"),
];

/** Data whose codeblock has parity bits of all zeros, and of all ones. */
function withExtremeParity(): string[] {
  const candidates = upTo(256).map((last) => `a1b2c3d4e5f6${hexOf(last)}`);
  const parityOf = (data: string): string => encodeCodeblock(data).slice(8 * INFORMATION_OCTETS, -1);
  return ["0000000", "1111111"].flatMap(
    (parity) => candidates.find((data) => parityOf(data) === parity) ?? [],
  );
}

const raw: Families<CltuReceiver>["raw"] = ({ state }, random) => {
  if (state === "S1" || random.oneIn(30)) return { type: state === "S1" ? "activate" : "deactivate" };
  const good = random.of([
    () => START,
    () => TAIL,
    () => encodeCodeblock(random.octets(INFORMATION_OCTETS)),
    () => cltuOf(random.octets(random.between(1, 20))),
    () => bitsOf(random.octets(9)).slice(random.below(72)),
  ])();
  const errors = random.oneIn(3) ? upTo(random.between(1, 3)).map(() => random.below(good.length)) : [];
  const bits = inverted(good, errors);
  return { type: "bits", data: hexOfBits(bits), length: bits.length };
};

export function families(): Families<CltuReceiver> {
  const lookalikes = [...LIKE_TELECOMMAND, "eb90eb90eb90eb", ...withExtremeParity()];
  return {
    parameters: [{ maxCodeblocks: 3 }],
    recover,
    work: ["CLTU", "CLTU with one error"],
    widths: [
      { parameter: "maxCodeblocks", script: () => [...recover, "longest CLTU", "too long a CLTU", "CLTU"] },
    ],
    data: { carriers: [{ label: "CLTU with given data" }], lookalikes: () => lookalikes },
    arrivals: ["bits"],
    raw,
  };
}
