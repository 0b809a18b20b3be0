import { type Allowed, describeAllowed, isRange } from "../profile/parameters.js";
import type { Profile } from "../profile/profile.js";
import type { Report } from "./format.js";
import { plural } from "./words.js";

type Basis = Pick<Report, "level" | "profile" | "only" | "shard" | "edition" | "parameters">;

function listed(label: string, items: readonly string[] = []): string[] {
  return items.length > 0 ? [`${label} ${items.join(", ")}`] : [];
}

/** `legal` is in words, as a report has it. */
function isWhole(allowed: Allowed, legal: string | undefined): boolean {
  if (isRange(allowed)) return describeAllowed(allowed) === legal;
  const values = [...new Set(allowed)].sort((a, b) => Number(a) - Number(b));
  const isRun = values.every((value, at) => value === Number(values[0]) + at);
  return values.join(", ") === legal || (isRun && `${values[0]} to ${values.at(-1)}` === legal);
}

/** Each way in which the profile or the flags make the run less than a full one. */
export function narrowingsOf({ profile: saved, only, shard, parameters }: Basis): string[] {
  const profile = saved as Partial<Profile>;
  const { clock = "virtual", timerToleranceMs = 0, timerTolerancePercent, responseMs, payloads } = profile;
  const narrowed = Object.entries<Allowed>(profile.parameters ?? {}).filter(
    ([name, allowed]) => !isWhole(allowed, parameters[name]),
  );
  return [
    ...narrowed.map(([name, allowed]) => `${name} only ${describeAllowed(allowed) || "(empty)"}`),
    ...Object.entries(profile.limits ?? {}).map(([name, limit]) => `${name} ${limit}`),
    ...(payloads ? [`user data only ${plural(payloads.length, "given payload")}`] : []),
    ...(clock === "virtual" ? [] : [clock === "real" ? "real clock" : "no clock"]),
    ...(timerToleranceMs > 0 ? [`timer tolerance ${timerToleranceMs} ms`] : []),
    ...(timerTolerancePercent ? [`timer tolerance ${timerTolerancePercent}%`] : []),
    ...(responseMs ? [`response time ${responseMs} ms`] : []),
    ...listed("without", profile.without),
    ...listed("done by the adapter:", profile.byAdapter),
    ...listed("only the tests of", only),
    ...(shard && shard.count > 1 ? [`shard ${shard.index} of ${shard.count}`] : []),
  ];
}

/** What a verdict is confined to. It stands beside the verdict wherever that is shown. */
export function scopeOf(report: Basis): string {
  const narrowings = narrowingsOf(report);
  return [
    `${report.level} level`,
    ...(report.edition ? [`edition ${report.edition}`] : []),
    ...listed("with", (report.profile as Partial<Profile>).with),
    ...(narrowings.length > 0 ? narrowings : ["nothing narrowed"]),
  ].join("; ");
}
