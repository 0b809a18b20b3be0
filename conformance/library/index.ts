/**
 * The conformance suite, for use inside your own tests.
 *
 * @module linkproof/testing
 */
import { createTestModel, type TestModel } from "@xstate/graph";
import type { Arbitrary } from "fast-check";
import type { AnyEventObject, AnyMachineSnapshot } from "xstate";
import { z } from "zod";
import { logicOf } from "../../machines/table/xstate.js";
import { check, word } from "../base/schema.js";
import { certify as run } from "../certify/certify.js";
import { replay } from "../certify/replay.js";
import { Walker } from "../generate/walks.js";
import { traversalOf } from "../generate/xstate-graph.js";
import { Model } from "../model/model.js";
import { type ProfileText, resolveProfile } from "../profile/resolve.js";
import { REPORT_FORMATS } from "../report/formats/index.js";
import { findingLines } from "../report/terminal.js";
import { PROTOCOL } from "../run/hello.js";
import type { Connect } from "../run/link.js";
import { inProcess, isThenable } from "../run/local-link.js";
import { LEVELS, type Scope } from "../suites/contract/generation.js";
import { readProfile } from "../suites/read-profile.js";
import { suiteNamed } from "../suites/registry.js";
import { walkPlans } from "./walk-plans.js";

/** A request of the adapter protocol, such as `{ in: "wait", ms: 100 }`. */
export type Request = { readonly in: string } & Readonly<Record<string, string | number | boolean>>;

/**
 * An adapter as a function. It is called with each request from `reset` on, and gives all that the
 * implementation emitted, as the outputs of the adapter protocol.
 */
export type Adapter = (request: Request) => readonly object[] | Promise<readonly object[]>;

/** What the implementation claims. */
export interface ProfileOption {
  /** With the keys of a profile file. */
  readonly profile?: Readonly<Record<string, unknown>>;
}

/** How to run an adapter. */
export interface RunOptions extends ProfileOption {
  /** How long the promise of one reply may take, in milliseconds; 5000 if left out. */
  readonly timeoutMs?: number;
}

/** How to certify. */
export interface CertifyOptions extends RunOptions {
  /** `standard` if left out. */
  readonly level?: "smoke" | "compact" | "standard" | "exhaustive";
  /** The seed of the random walks. */
  readonly seed?: number;
  /** Stop at the first finding. */
  readonly bail?: boolean;
}

/** The result of a run. */
export interface Certificate {
  /** As for `linkproof test`. */
  readonly verdict: "pass" | "partial" | "fail" | "inconclusive";
  /** One for each cell of each fault. */
  readonly findings: readonly {
    readonly id: string;
    readonly cell: string;
    readonly clause: string;
    readonly trace: readonly Request[];
  }[];
  /** The report in one of the formats of `linkproof report`; as on a terminal if none is given. */
  render(format?: "text" | "html" | "junit" | "md" | "csv" | "json"): string;
}

const optionsSchema = z
  .object({
    level: word(LEVELS),
    seed: z.int(),
    bail: z.coerce.boolean(),
    timeoutMs: z
      .number()
      .positive()
      .max(2 ** 30),
  })
  .partial();

function profileOf(machine: string, { profile }: ProfileOption): ProfileText {
  return readProfile(suiteNamed(machine), profile, "profile");
}

function modelOf(machine: string, options: ProfileOption): Model {
  return new Model(suiteNamed(machine), resolveProfile(profileOf(machine, options)));
}

function connectTo(adapter: Adapter): Connect {
  return inProcess(() => (request) => {
    if (request.in === "hello")
      return { protocol: PROTOCOL, name: adapter.name || "adapter", version: "(in process)" };
    const out = adapter(request);
    return isThenable(out) ? out.then((later) => ({ out: later })) : { out };
  });
}

/** Certifies an implementation in this process. */
export async function certify(
  machine: string,
  adapter: Adapter,
  options: CertifyOptions = {},
): Promise<Certificate> {
  const report = await run(suiteNamed(machine), {
    connect: connectTo(adapter),
    profile: profileOf(machine, options),
    ...check(optionsSchema, options, "options"),
  });
  return {
    verdict: report.verdict,
    findings: report.findings,
    render: (format = "text") => REPORT_FORMATS[format](report),
  };
}

/** Legal sequences of requests from `reset` on, over all the parameters that the profile allows. They shrink. */
export function traces(
  machine: string,
  options: ProfileOption & { readonly maxLength?: number } = {},
): Arbitrary<Request[]> {
  const model = modelOf(machine, options);
  const walker = new Walker(model);
  return walkPlans(model, { maxLength: options.maxLength ?? 50 }).map((plan) => walker.walk(plan).requests());
}

/** Runs one trace. Throws the finding if the implementation deviates on it, and the reason if it could not be judged. */
export async function assertConforms(
  machine: string,
  adapter: Adapter,
  trace: readonly Request[],
  options: RunOptions = {},
): Promise<void> {
  const result = await replay(suiteNamed(machine), [...trace], {
    connect: connectTo(adapter),
    profile: profileOf(machine, options),
    timeoutMs: check(optionsSchema, options, "options").timeoutMs,
  });
  if (result.verdict === "inconclusive") throw new Error(`the trace could not be judged: ${result.reason}`);
  if (result.verdict === "fail")
    throw new Error(
      result.findings.flatMap((finding) => findingLines([finding], (_, text) => text)).join("\n"),
    );
}

/**
 * A test model of `@xstate/graph` over the machine's bounded graph. Its events are the requests of the
 * adapter protocol, with `type` for `in`.
 */
export function testModel(
  machine: string,
  options: ProfileOption & { readonly parameters?: Readonly<Record<string, string | number | boolean>> } = {},
): TestModel<AnyMachineSnapshot, AnyEventObject, unknown> {
  const model = modelOf(machine, options);
  const scope = model.suite.generation.scopes("smoke", model.profile)[0] as Scope;
  const traversal = traversalOf(model, scope, model.root({ ...scope.parameters[0], ...options.parameters }));
  const result = createTestModel(logicOf(model.suite.table), traversal);
  // Left alone, it adds an event without fields for each type that is not offered.
  result.options.events = traversal.events;
  return result;
}
