import { Random } from "../../base/random.js";
import type { Model } from "../../model/model.js";
import type { Path } from "../../model/path.js";
import type { Families } from "../../suites/contract/families.js";
import type { InputClass } from "../../suites/contract/generation.js";
import type { WalkPlan } from "../walks.js";
import { withBitFlipped } from "./alterations.js";

export const RAW = "raw input";
const ATTEMPTS = 4;
const DAMAGED_ONE_IN = 12;
/** Nothing is judged after a step that is only to be survived, so a walk takes one only this close to its end. */
const LAST_STEPS = 8;

/** Inputs made of random field values. The pick is their seed. */
export function rawClass({ raw, format, maySend }: Families): InputClass {
  return {
    label: RAW,
    tags: [],
    make: (at, { serial, pick }) => {
      const random = new Random(pick);
      const made = raw(at, random, serial);
      if (!made || made.type === "wait") return made;
      const input =
        format && random.oneIn(DAMAGED_ONE_IN) ? withBitFlipped(format, made, at, random.seed()) : made;
      return (maySend?.(input, at) ?? true) ? input : undefined;
    },
  };
}

/** Walks that owe nothing to the input classes. */
export class RawWalker {
  private readonly model: Model;
  private readonly inputClass: InputClass;

  constructor(model: Model) {
    this.model = model;
    this.inputClass = rawClass(model.families);
  }

  walk({ parameters, picks }: WalkPlan): Path {
    return this.from(this.model.root(parameters), picks);
  }

  from(start: Path, picks: readonly number[]): Path {
    const { model, inputClass } = this;
    let path = start;
    for (const [at, first] of picks.entries()) {
      const forSurvival = at >= picks.length - LAST_STEPS;
      let next: Path | undefined;
      for (let attempt = 0; !next && attempt < ATTEMPTS; attempt++)
        next = model.extend(path, { inputClass, pick: first + attempt, forSurvival });
      path = next ?? path;
    }
    return path;
  }
}
