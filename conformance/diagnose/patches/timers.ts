import type { Snapshot, Timer } from "../../../machines/table/step.js";
import type { Model } from "../../model/model.js";
import { isSame } from "../../model/states.js";
import type { Occasion } from "../course.js";
import { followedBy, type Patch, undoing } from "../patch.js";

/** The timers after an action, from those before it and those that it should leave. */
type Change = (before: Snapshot, after: Snapshot) => readonly Timer[];

const runs = ({ timers }: Snapshot, { name }: Timer): boolean => timers.some((timer) => timer.name === name);

function changed(text: string, cost: number, change: Change): Patch {
  return {
    kind: "patch",
    key: text,
    cost,
    text,
    isShared: true,
    isOwner: ({ before, after }) => !isSame(change(before, after), after.timers),
    amend: (_, __, branch) =>
      branch &&
      undoing(branch, (step, before) => {
        step.timers = change(before, step);
      }),
  };
}

function mistimed(text: string, lengthFor: (ms: number) => number): Patch {
  // It was measured, and so goes before the guess that the timer never runs.
  return changed(text, 0, (before, { timers, now }) =>
    timers.map((timer) =>
      before.timers.includes(timer)
        ? timer
        : { ...timer, due: now + Math.max(1, lengthFor(timer.due - now)) },
    ),
  );
}

/** A timer that was measured to run for `actual` ms in place of `right`: by so much, or by that ratio. */
export function timingPatches(right: number, actual: number): Patch[] {
  const error = actual - right;
  const ratio = Number((actual / right).toPrecision(4));
  const side = error > 0 ? "late" : "early";
  return [
    mistimed(`starts a timer that expires ${Math.abs(error)} ms ${side}`, (ms) => ms + error),
    {
      ...mistimed(`starts a timer that runs ${ratio} times as long`, (ms) => Math.round(ms * ratio)),
      cost: 0.1,
    },
  ];
}

function started(name: string, parameter: string, { parameters }: Occasion["path"]): Patch {
  return {
    kind: "patch",
    key: `start ${name} ${parameter}`,
    cost: 2,
    text: `also starts the timer (${name})`,
    amend: (_, __, branch) =>
      followedBy(branch, (step) => {
        // A directive may have changed the parameter, and then a variable of its name holds it.
        const ms = Number({ ...parameters, ...step.vars }[parameter]);
        if (ms > 0) step.startTimer(name, ms);
      }),
  };
}

/** A timer's name without the number of its packet. */
const kindOf = ({ name }: Timer): string => name.replace(/ \d+$/, "");

function notCancelled(kind?: string): Patch {
  const isKept = (timer: Timer): boolean => (kind ?? kindOf(timer)) === kindOf(timer);
  const patch = changed(`does not cancel the ${kind ?? "timer"}`, kind ? 0.9 : 0.8, (before, after) => [
    ...before.timers.filter((timer) => isKept(timer) && !runs(after, timer)),
    ...after.timers,
  ]);
  return { ...patch, leavesTimer: true };
}

const notStarted = changed("does not start the timer", 0.85, (before, after) =>
  before.timers.filter((timer) => runs(after, timer)),
);

const stopped: Patch = {
  kind: "patch",
  key: "stop timers",
  cost: 1.4,
  text: "also cancels the timer",
  amend: (_, __, branch) =>
    followedBy(branch, (step) => {
      step.timers = [];
    }),
};

/** The ways to leave the wrong timers running at an occasion. */
export function timerPatches({ suite }: Model, { path, from, step }: Occasion): Patch[] {
  const durations = Object.keys(suite.claims.parameters).filter(
    (name) => suite.claims.parameters[name]?.timer,
  );
  if (durations.length === 0) return [];
  const names = suite.judging.timers ?? [];
  const starts = names.flatMap((name) => durations.map((parameter) => started(name, parameter, path)));
  const cancelled = names.length > 1 ? from.timers.filter((timer) => !runs(step, timer)) : [];
  const kinds = [undefined, ...new Set(cancelled.map(kindOf))];
  return [...kinds.map(notCancelled), notStarted, stopped, ...starts];
}
