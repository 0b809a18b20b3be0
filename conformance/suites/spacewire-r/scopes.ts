import type { Snapshot } from "../../../machines/table/step.js";
import type { Types } from "../../../machines/table/table.js";
import type { Level, Scope } from "../contract/generation.js";
import { type Side, trafficScope } from "../reliable/scopes.js";
import { WITH_FEATURES } from "./parameters.js";

const HEARTBEATS = { txHeartbeatMs: 3500, rxHeartbeatMs: 3500 };

export function scopesFor<T extends Types>(side: Side<T>, level: Level): Scope<T>[] {
  const deep = level === "exhaustive";
  const base = { ...WITH_FEATURES, maxRetries: 1 };
  const everything = { ...base, ...HEARTBEATS, flowControl: true };
  const isOpen = (at: Snapshot<T>): boolean => at.state === "OPEN";
  const traffic = trafficScope(side, level, { ...base, credit: 1000 });
  return [
    {
      name: "every input",
      parameters: [base, everything, { ...base, ...HEARTBEATS }, { ...everything, maxRetries: 0, window: 1 }],
      moves: "core",
      strength: 2,
      sparse: !deep,
    },
    ...side.nearLimit.map((prologue, at) => ({
      name: `near the retry limit ${at + 1}`,
      parameters: [{ ...everything, maxRetries: 3, txHeartbeatMs: 4500, rxHeartbeatMs: 4500 }],
      prologue,
      moves: "core",
      strength: 1,
      depth: 2,
      sparse: true,
    })),
    ...[false, true].map((flowControl) => ({
      name: `traffic ${flowControl ? "with" : "without"} flow control`,
      parameters: [{ ...base, flowControl }],
      prologue: side.opening,
      moves: "traffic",
      features: (at: Snapshot<T>) => (isOpen(at) ? side.all(at) : []),
      strength: deep ? 3 : 2,
    })),
    ...[{ maxRetries: 1 }, everything].map((wish, at) => ({
      name: `every field ${at + 1}`,
      parameters: [wish],
      moves: "core",
      tests: "sweep",
      strength: 1,
    })),
    {
      name: "extreme parameters",
      parameters: [
        {
          protocolId: 1,
          channel: 0,
          txAddress: 32,
          rxAddress: 254,
          maxDataLength: 1,
          maxSduLength: 3,
          transmitTimerMs: 1,
          closeTimerMs: 1,
          txPrefix: "0102030405060708090a0b0c0d0e0f",
          rxPrefix: "0f0e0d0c0b0a090807060504030201",
        },
        {
          protocolId: 255,
          channel: 65_535,
          txAddress: 254,
          rxAddress: 32,
          maxDataLength: 300,
          maxSduLength: 1000,
          transmitTimerMs: 70_000,
          closeTimerMs: 70_000,
          flowControl: true,
          credit: 0,
          txHeartbeatMs: 400_000,
        },
      ],
      moves: "core",
      features: (at) => [
        side.all(at)[0] ?? 0,
        Number((at.vars as { transmitTimerMs?: number }).transmitTimerMs === 1),
      ],
      strength: 2,
    },
    {
      name: "the longest packets",
      parameters: [{ maxDataLength: 65_535, maxSduLength: 140_000 }],
      prologue: side.opening,
      moves: "sizes",
      strength: 0,
      depth: 0,
      identifiers: [side.byTraffic],
    },
    ...[126, 254].flatMap((start) =>
      [false, true].map((flowControl) =>
        traffic(
          `from ${start}${flowControl ? " with flow control" : ""}`,
          { flowControl },
          side.advanceTo(start),
          2,
        ),
      ),
    ),
    traffic("from 255", {}, side.advanceTo(255), 1),
    traffic("from 256", { flowControl: true }, side.advanceTo(0), 1),
    traffic("a full window of 128", { window: 128 }, side.fill, 2),
    traffic("a full window of 127 with flow control", { window: 127, flowControl: true }, side.fill, 1),
    traffic(
      "a full window of 128 across 255 with flow control",
      { window: 128, flowControl: true },
      [...side.advanceTo(130), ...side.fill],
      1,
    ),
    ...(deep
      ? [{ name: "one more input", parameters: [everything], moves: "core", strength: 1, lookAhead: "core" }]
      : []),
  ];
}
