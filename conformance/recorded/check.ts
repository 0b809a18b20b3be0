import { Problem } from "../base/problem.js";
import { Model, openReadings } from "../model/model.js";
import type { Profile } from "../profile/profile.js";
import type { Suite } from "../suites/suite.js";
import { type Entry, EntryReader } from "./entries.js";
import type { Follower, Objection } from "./follower.js";
import { Tap } from "./tap.js";
import { Transcript } from "./transcript.js";

export interface LogResult {
  readonly lines: number;
  readonly judged: number;
  readonly gaps: ReadonlyMap<string, number>;
  /** To the last line read. */
  readonly objection?: Objection;
}

/** Checks a log as it streams by, up to the first line that no conforming implementation could produce. */
export async function checkLog(
  suite: Suite,
  profile: Profile,
  name: string,
  chunks: AsyncIterable<readonly string[]>,
): Promise<LogResult> {
  const model = new Model(suite, profile, openReadings(suite, profile));
  const reader = new EntryReader(model.suite);
  const finished: Follower[] = [];
  let follower: Follower | undefined;
  let lines = 0;
  const followerFor = (entry: Entry): Follower => {
    if (follower && (entry.kind !== "reset" || follower instanceof Transcript)) return follower;
    if (follower) finished.push(follower);
    if (entry.kind === "reset") return new Transcript(model);
    const { recording } = model.suite;
    if (!recording)
      throw new Problem(
        `a log of ${suite.table.name} must be JSON Lines of requests and replies, starting with a reset`,
      );
    // A link log has no waits, so its times are not judged.
    return new Tap(new Model(suite, { ...profile, responseMs: 0 }, model.readings), recording);
  };
  const result = (objection?: Objection): LogResult => {
    const all = [...finished, ...(follower ? [follower] : [])];
    return {
      lines,
      objection,
      judged: all.reduce((sum, { judged }) => sum + judged, 0),
      gaps: new Map(all.flatMap(({ gaps }) => [...gaps])),
    };
  };
  for await (const chunk of chunks) {
    for (const line of chunk) {
      lines += 1;
      try {
        const entry = reader.read(line);
        if (!entry) continue;
        follower = followerFor(entry);
        const objection = follower.take(entry);
        if (objection) return result(objection);
      } catch (error) {
        throw error instanceof Problem ? new Problem(`${name}, line ${lines}: ${error.message}`) : error;
      }
    }
  }
  if (!follower)
    throw new Problem(`${name} has no JSON objects, and no rows of time, direction and hex octets`);
  return result();
}
