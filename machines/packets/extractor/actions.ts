import { slice } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import { decodeSpaceHeader } from "../space-packet.js";
import { firstLength } from "./conditions.js";
import type { PacketExtractor } from "./variables.js";

const { action } = vocabulary<PacketExtractor>();

export const deliver = action("Deliver the packet", (s) =>
  s.emit({ type: "deliver", packet: slice(s.input.data, 0, firstLength(s.input.data)) }),
);

export const recordCount = action("Record its count", ({ input, vars }) => {
  const { apid, count } = decodeSpaceHeader(input.data);
  vars.counts = [...vars.counts.filter((entry) => entry.apid !== apid), { apid, count }].sort(
    (a, b) => a.apid - b.apid,
  );
});

export const reportGap = action("Report the gap", (s) => {
  const { apid, isTelecommand } = decodeSpaceHeader(s.input.data);
  s.emit({ type: "gap", apid }, isTelecommand ? { optional: true } : undefined);
});

export const readOn = action("Go on after it", (s) => {
  const data = slice(s.input.data, firstLength(s.input.data) ?? s.input.data.length);
  if (data) s.raise({ type: "unit", data });
});

export const discardRest = action("Discard the rest of the unit", () => {});
