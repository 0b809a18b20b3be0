import type { Table, Types } from "../../machines/table/table.js";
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
}

/** Forgets a suite's own types, for the engine. */
export function defineSuite<T extends Types>(suite: Suite<T>): Suite {
  return suite as unknown as Suite;
}
