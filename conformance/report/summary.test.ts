import { expect, test } from "vitest";
import { summaryOf } from "./summary.js";

const summary = (fields, want, got) =>
  summaryOf({ kind: "field", expected: 0, observed: 0, fields }, [{ type: "packet", ...want }], [got], {
    expected: "",
  });

test("every field that differs is named", () => {
  expect(summary(["status", "length"], { status: 0, length: 4 }, { status: 11, length: 0 })).toBe(
    "packet has status 11, expected 0; length 0, expected 4",
  );
});

test("long data is compared by its first differing offset", () => {
  const data = "00112233445566778899aabb";
  expect(summary(["data"], { data }, { data: data.replace("aa", "00") })).toBe(
    "packet has data that first differs at offset 10 (00 there, expected aa)",
  );
});
