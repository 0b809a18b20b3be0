import { expect, test } from "vitest";
import { bitsOf, hexOfBits, inverted } from "../octets/bits.js";
import { decodeCodeblock, encodeCodeblock, randomise, TAIL } from "./cltu.js";

function subsets(size, below) {
  return size === 0
    ? [[]]
    : [...Array(below).keys()].flatMap((last) => subsets(size - 1, last).map((rest) => [...rest, last]));
}

test("the random sequence begins as in 8.4.3", () => {
  expect(randomise("0000000000", 0)).toBe("ff399e5a68");
});

test("a known frame gives its two codeblocks", () => {
  const data = `${randomise("300104070000c4ac", 0)}555555555555`;
  expect(hexOfBits(encodeCodeblock(data.slice(0, 14)) + encodeCodeblock(data.slice(14)))).toBe(
    "cf389a5d68e9c2aa5955555555555552",
  );
});

test("every error of one bit is corrected, and every error of two detected", () => {
  const good = bitsOf("cf389a5d68e9c2aa");
  const results = (size) =>
    new Set(subsets(size, 63).map((places) => JSON.stringify(decodeCodeblock(inverted(good, places)))));
  expect([...results(1)]).toEqual(['{"errors":"one","information":"cf389a5d68e9c2"}']);
  expect([...results(2)].filter((result) => !result.includes('"more"'))).toEqual([]);
});

test.each([
  [0, { more: 1 }],
  [1, { more: 63 }],
  [2, { one: 1953 }],
  [3, { none: 651, more: 39_060 }],
])("table D-5: tails with %i errors decode as %j", (size, wanted) => {
  const counts = {};
  for (const places of subsets(size, 63)) {
    const { errors } = decodeCodeblock(inverted(TAIL, places));
    counts[errors] = (counts[errors] ?? 0) + 1;
  }
  expect(counts).toEqual(wanted);
});
