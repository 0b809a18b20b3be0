import type { Occasion } from "./course.js";
import { EVENT } from "./facts.js";
import type { Candidate } from "./hypotheses.js";
import type { Observation } from "./observation.js";
import { LOOK_BACK } from "./trial.js";
import { termAt } from "./trigger.js";

/** On a long trace, the steps just before the suspect show best where its trigger begins. */
export function earlierIn(failure: Observation, { trial, seed }: Candidate): Occasion[] {
  const courses = failure.explanation.courses.slice(0, seed.path.length - 1);
  const earlier = courses.length > LOOK_BACK ? courses.slice(-LOOK_BACK) : [];
  return earlier.flatMap((course) =>
    trial
      .occasionsIn(course, [termAt(EVENT, seed)])
      .filter((occasion) => trial.isRefuted(failure, course, occasion)),
  );
}

/** The suspected step in variations of its trace that passed. They are too few for a sample of the records to meet. */
export function refutedIn(passed: readonly Observation[], { trial, seed }: Candidate): Occasion[] {
  return passed.flatMap((observation) => {
    const course = observation.explanation.courses[seed.path.length - 1];
    const occasions = course ? trial.occasionsIn(course, [termAt(EVENT, seed)]) : [];
    return occasions.filter((occasion) => course && trial.isRefuted(observation, course, occasion));
  });
}
