import type { CornerEntry } from "../adapter.js";
import { KIND } from "../corners.js";

export const timeCodeCornerEntries = {
  allOnesCoarseTimeRefused: {
    kind: KIND.special,
    witness: () => [{ in: "reset" }, { in: "binary", code: "1cffffffff" }],
  },
  fractionInThirtyTwoBits: {
    kind: KIND.narrow,
    witness: () => [{ in: "reset" }, { in: "ascii", text: "2001-001T00:00:00.5000000001" }],
  },
} satisfies Record<string, CornerEntry>;
