import type { Candidate } from "../../../../../machines/telecommand/frame.js";
import {
  type FrameFormat,
  type FrameOptions,
  formatOf,
} from "../../../../../machines/telecommand/frame-format.js";
import { type Seen, type When, when } from "./steps.js";

/** A frame that an adapter gave, whole or as fields, beside the one that was due. */
interface Given {
  readonly octets: string | undefined;
  readonly data: string | undefined;
  readonly right: string;
}

interface Compared {
  readonly octets: string;
  readonly got: Candidate;
  readonly want: Candidate;
  readonly format: FrameFormat;
}

export type Flaw = (frame: Compared) => boolean;

export const formatIn = ({ step }: Seen): FrameFormat => formatOf(step.options as Partial<FrameOptions>);

export const isSound = ({ damage, fill }: Candidate): boolean => damage === undefined && fill === 0;

const hexIn = (value: unknown): string | undefined =>
  typeof value === "string" ? value.toLowerCase() : undefined;

function transmitsIn(reply: string): Record<string, unknown>[] {
  try {
    return JSON.parse(reply).out.filter(({ type }: { type: unknown }) => type === "transmit");
  } catch {
    return [];
  }
}

/** A score of circumstances ask about one step in turn. */
function onceForEachStep<V>(read: (seen: Seen) => V): (seen: Seen) => V {
  let latest: { seen: Seen; value: V } | undefined;
  return (seen) => {
    if (latest?.seen !== seen) latest = { seen, value: read(seen) };
    return latest.value;
  };
}

const givenIn = onceForEachStep((seen): Given[] => {
  const { outputs, vars } = seen.step;
  const { encode, version } = formatIn(seen);
  const due = outputs.filter((output) => output.type === "transmit");
  return transmitsIn(seen.reply ?? "").flatMap(({ frame, data }, at): Given[] => {
    const one = due[at];
    if (!one) return [];
    const { frameType, ns = 0 } = one;
    const { scid, vcid } = vars;
    const right = encode({ version, frameType, spare: 0, scid, vcid, ns, data: one.data });
    return [{ octets: hexIn(frame), data: hexIn(data), right }];
  });
});

const NONE = { areAny: false, wrong: [] };

const wholeFramesIn = onceForEachStep((seen): { areAny: boolean; wrong: readonly Compared[] } => {
  if (!seen.reply?.includes('"frame"')) return NONE;
  const given = givenIn(seen);
  const format = formatIn(seen);
  const wrong = given.flatMap(({ octets, right }) =>
    octets === undefined || octets === right
      ? []
      : [{ octets, got: format.decode(octets), want: format.decode(right), format }],
  );
  return { areAny: given.some(({ octets }) => octets !== undefined), wrong };
});

/**
 * The frame is given whole, and is either right or has this flaw. One mistake spoils several decoded fields,
 * so only the octets can say which clause it breaks. A step that was not run might have given it whole.
 */
export function whole(part: string, hasFlaw: Flaw): When {
  return when(`the adapter gives the frame whole, with ${part}`, (seen) => {
    if (seen.reply === undefined) return true;
    const { areAny, wrong } = wholeFramesIn(seen);
    return areAny && (wrong.length === 0 || wrong.some(hasFlaw));
  });
}

/** The same for the data field, which shows in both forms of a frame. */
export function carrying(part: string, hasFlaw: (got: string, want: string) => boolean): When {
  const isRightOrFlawed = ({ decode }: FrameFormat, { octets, data, right }: Given): boolean => {
    if (octets === right) return true;
    const want = decode(right).data;
    if (octets === undefined) return data === want || (data !== undefined && hasFlaw(data, want));
    const frame = decode(octets);
    return frame.data === want || (isSound(frame) && hasFlaw(frame.data, want));
  };
  return when(
    `the frame carries ${part}`,
    (seen) =>
      seen.reply === undefined || givenIn(seen).some((given) => isRightOrFlawed(formatIn(seen), given)),
  );
}

export const undamaged = when("the frame is undamaged", (seen) =>
  wholeFramesIn(seen).wrong.every(({ got }) => isSound(got)),
);

/** A frame of the wrong type has no N(S) to be wrong. */
export const asTypeA = when("it goes as an AD frame", (seen) => {
  const { areAny, wrong } = wholeFramesIn(seen);
  return areAny ? wrong.every(({ got }) => got.frameType === "AD") : (seen.reply?.includes('"AD"') ?? true);
});
