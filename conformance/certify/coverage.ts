import { isApplicable, type Place } from "../../machines/table/layout.js";
import type { Model } from "../model/model.js";
import type { Judgement } from "../run/judge.js";

export type CellStatus = "pass" | "fail" | "untested" | "unreachable" | "notApplicable";

export interface CellResult {
  readonly status: CellStatus;
  readonly reason?: string;
}

/** What a run knows that bears on its cells. */
export interface Circumstances {
  readonly faulty: ReadonlySet<string>;
  /** Cells that every trace reaches only through a faulty one, each with that one. */
  readonly behind: ReadonlyMap<string, string>;
  /** Cells that some trace reaches. */
  readonly reachable: ReadonlySet<string>;
  /** Why tests were left out, if any were. */
  readonly omission?: string;
  readonly selected?: ReadonlySet<string>;
}

/** Counts how often each cell was seen to behave. */
export class Coverage {
  readonly counts: Float64Array;
  private readonly model: Model;

  constructor(model: Model) {
    this.model = model;
    this.counts = new Float64Array(model.machine.layout.places.length);
  }

  credit({ right }: Judgement): void {
    const { counts } = this;
    for (const { step } of right)
      for (const { index } of step.cells) counts[index] = (counts[index] ?? 0) + 1;
  }

  has({ index }: Place): boolean {
    return (this.counts[index] ?? 0) > 0;
  }

  results(circumstances: Circumstances): Map<string, CellResult> {
    return new Map(
      this.model.machine.layout.places.map((place) => [place.id, this.resultOf(place, circumstances)]),
    );
  }

  private resultOf(
    place: Place,
    { faulty, behind, reachable, omission, selected }: Circumstances,
  ): CellResult {
    const { model } = this;
    const { suite, profile } = model;
    const untested = (reason: string): CellResult => ({ status: "untested", reason });
    if (faulty.has(place.id)) return { status: "fail" };
    if (!isApplicable(place)) return { status: "notApplicable" };
    const exemption = this.has(place)
      ? undefined
      : suite.generation.exemption?.(place, profile, model.machine.options);
    if (exemption) return exemption;
    const input = place.row.on === "timeout" ? "wait" : place.row.on;
    if (input === "wait" && profile.clock === "none") return untested("the profile has no clock");
    const word = model.withheld(place) ?? model.lacks({ type: input });
    if (word) return untested(`the profile is without ${word}`);
    if (selected && !selected.has(place.id)) return untested("--only leaves it out");
    const obstacle = behind.get(place.id);
    if (obstacle) return untested(`it lies behind the faulty cell ${obstacle}`);
    if (this.has(place)) {
      const unseen = model.obscured.get(place.id);
      return unseen
        ? untested(`the profile is without ${unseen}, so only the rest of the cell was checked`)
        : { status: "pass" };
    }
    if (reachable.has(place.id)) return untested(omission ?? "no test that reaches it could be judged");
    const limits = [
      ...profile.without.map((item) => `without ${item}`),
      ...(profile.clock === "none" ? ["no clock"] : []),
    ];
    const narrowed = Object.keys(profile.parameters).map((name) => `its ${name}`);
    return untested(
      `no input that the profile allows leads there (${[...limits, ...narrowed].join(", ") || "its readings"})`,
    );
  }
}
