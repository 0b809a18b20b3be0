import { z } from "zod";
import type { Table, Types } from "../../machines/table/table.js";
import { whole } from "../base/schema.js";
import type { Profile } from "../profile/profile.js";
import type { Claims } from "./contract/claims.js";
import type { Generation } from "./contract/generation.js";
import type { Judging } from "./contract/judging.js";
import type { Recording } from "./contract/recording.js";
import type { Vocabulary } from "./contract/vocabulary.js";
import type { Wire } from "./contract/wire.js";

/** All that the engine needs to know about a protocol beyond its table. */
export interface Suite<T extends Types = Types> {
  readonly table: Table<T>;
  readonly wire: Wire<T>;
  readonly claims: Claims<T>;
  readonly generation: Generation<T>;
  readonly judging: Judging<T>;
  readonly vocabulary?: Vocabulary<T>;
  readonly recording?: Recording<T>;
  /** The suite to use in its place, where a profile can change the wire format. */
  forProfile?(profile: Profile): Suite;
}

/** The suite as a profile has it. With a response time, even a machine without timers is sent waits. */
export function suiteFor(general: Suite, profile: Profile): Suite {
  const suite = general.forProfile?.(profile) ?? general;
  const { wire } = suite;
  if (!profile.responseMs || "wait" in wire.requests) return suite;
  return { ...suite, wire: { ...wire, requests: { ...wire.requests, wait: z.object({ ms: whole }) } } };
}

/** Forgets a suite's own types, for the engine. */
export function defineSuite<T extends Types>(suite: Suite<T>): Suite {
  return suite as unknown as Suite;
}
