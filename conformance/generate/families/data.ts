import { lengthOf, slice } from "../../../machines/octets/hex.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import type { Carrier } from "../../suites/contract/families.js";
import { pattern } from "../../suites/payloads.js";
import { upTo } from "../../suites/scripts.js";
import { octetsIn } from "./alterations.js";
import { samplesOf } from "./link.js";
import { EDGES_OF_TYPES } from "./widths.js";

const IN_ONE_TEST = 8;
const SMALL_LENGTHS = upTo(20).map((at) => at + 1);
/** Longer data is tried as a width, with parameters to suit it. */
const LONGEST = 257;
/** Zeros end a string in C, ones are an erased memory, and 55 is fill. */
const SPECIAL_OCTETS = ["00", "ff", "55"];

function plainPayloads(): string[] {
  const lengths = new Set([...SMALL_LENGTHS, ...EDGES_OF_TYPES.filter((length) => length <= LONGEST)]);
  const special = SPECIAL_OCTETS.flatMap((octet) => [
    ...[1, 2, 4, 7, 8, 20].map((count) => octet.repeat(count)),
    `${octet}a1b2c3`,
    `a1${octet}b2c3`,
    `a1b2c3${octet}`,
    `a1${octet.repeat(7)}`,
  ]);
  return [...[...lengths].map((length) => pattern(length, length)), ...special];
}

/** The good inputs of the link as payloads: whole, their first octets, and behind other data. */
function packetsAsData(model: Model): string[] {
  const { format } = model.families;
  const packets = samplesOf(model).flatMap(({ input }) => (format && octetsIn(format, input)) || []);
  return [...new Set(packets.flatMap((octets) => [octets, slice(octets, 0, 4), `a1b2${octets}`]))];
}

function carried(
  model: Model,
  path: Path,
  carrier: Carrier,
  dataAt: (path: Path) => string | undefined,
): Path {
  const { before = [], label, after = [] } = carrier;
  const ready = model.run(path, before);
  const data = dataAt(ready);
  const sent = data && lengthOf(data) > 0 ? model.run(ready, [{ label, data }]) : ready;
  return sent === ready ? path : model.run(sent, after);
}

/** User data of every small length, of special octets, and that looks like protocol, by every input that carries any. */
export function* dataTests(model: Model): Generator<Path> {
  const { data, recover, work } = model.families;
  if (!data) return;
  const home = model.run(model.root(data.parameters), recover);
  const lookalikes = ({ step }: Path): string[] => data.lookalikes?.(step) ?? [];
  const payloads = [
    ...lookalikes(home).map((_, at) => (path: Path) => lookalikes(path)[at]),
    ...[...packetsAsData(model), ...plainPayloads()].map((payload) => () => payload),
  ];
  for (const carrier of data.carriers) {
    for (let first = 0; first < payloads.length; first += IN_ONE_TEST) {
      let path = home;
      for (const dataAt of payloads.slice(first, first + IN_ONE_TEST))
        path = carried(model, path, carrier, dataAt);
      if (path !== home) yield model.run(path, work);
    }
  }
}
