import type { Snapshot } from "../../../../machines/table/step.js";
import { decodeClcw } from "../../../../machines/telecommand/clcw.js";
import { decodeControlCommand } from "../../../../machines/telecommand/control-command.js";
import type { Directive } from "../../../../machines/telecommand/fop1/messages.js";
import { type Fop1, T1 } from "../../../../machines/telecommand/fop1/variables.js";
import type { Frame, FrameType } from "../../../../machines/telecommand/frame.js";
import type { FrameFormat } from "../../../../machines/telecommand/frame-format.js";
import { largest, pinned } from "../../../profile/profile.js";
import { type Bench, type Recording, type Sighting, withVars } from "../../contract/recording.js";
import { parameters } from "./parameters.js";

type Input = Fop1["input"];

function frameIn({ decode }: FrameFormat, sighting: Sighting | undefined): Partial<Frame> | undefined {
  if (!sighting || sighting.isInput) return undefined;
  const { frame } = sighting.message;
  return typeof frame === "string" ? decode(frame.toLowerCase()) : (sighting.message as Partial<Frame>);
}

/** An active service with nothing outstanding, and the most generous window and limit that the profile allows. */
function active({ machine, profile }: Bench<Fop1>, frame: Partial<Frame>, vs: number): Snapshot<Fop1> {
  const most = (name: "k" | "transmissionLimit"): number => largest(profile, name, parameters[name]);
  const [scid = 0, vcid = 0] = [
    pinned(profile, "scid") ?? frame.scid,
    pinned(profile, "vcid") ?? frame.vcid,
  ].map((value) => Number(value ?? 0));
  return withVars(
    machine.start({ scid, vcid, k: most("k"), transmissionLimit: most("transmissionLimit") }),
    { vs, nnr: vs },
    "S1",
  );
}

const directive = (name: Directive, value?: number): Input => ({
  type: "directive",
  id: 1,
  directive: name,
  value,
});

export const recordingOf = (format: FrameFormat): Recording<Fop1> => ({
  octets: { input: ["clcw", "clcw"], output: ["transmit", "frame"] },
  shown: ["clcw", "transmit"],
  directions: { input: ["down", "downlink", "tm", "rx"], output: ["up", "uplink", "tc", "tx"] },
  // All is known when a CLCW has acknowledged the last AD frame seen, and the next one follows on.
  origins: (bench, history) => {
    const frame = frameIn(format, history.at(-1));
    const clcw = history.findLast(({ isInput }) => isInput);
    const before = frameIn(
      format,
      history.slice(0, -1).findLast((sighting) => frameIn(format, sighting)?.frameType === "AD"),
    );
    if (frame?.frameType === "BC")
      return [withVars(active(bench, frame, 0), { misaligned: true }, "S6")].filter(
        () => frame.data !== "00",
      );
    const { nr, retransmit } = decodeClcw(String(clcw?.message.clcw ?? ""));
    const follows =
      frame?.frameType === "AD" &&
      clcw &&
      !retransmit &&
      frame.ns === nr &&
      (before?.ns ?? nr - 1) === ((nr - 1) & 0xff);
    return follows ? [active(bench, frame, nr)] : [];
  },
  // Management may stop the service and start it again, at any number unless the profile is without Set V(S).
  restarts: (bench, history, at) => {
    const frame = frameIn(format, history.at(-1));
    const { without } = bench.profile;
    if (!frame || (without.includes("terminate") && at.state !== "S6")) return [];
    const vs = frame.frameType === "AD" && !without.includes("setVs") ? (frame.ns ?? 0) : at.vars.vs;
    const fresh = active(bench, at.vars, vs);
    return [fresh, withVars(fresh, {}, "S6")];
  },
  unseen: (_, at, sighting) => {
    const frame = frameIn(format, sighting);
    const { frameType = "AD", data = "" } = frame ?? {};
    if (!frame || frameType === "AC") return [{ from: at }];
    const ready: Input[] = at.vars.outstanding[frameType as FrameType]
      ? [{ type: "lower", frameType, accept: true }]
      : [];
    const command = decodeControlCommand(data);
    const initiate =
      command?.command === "setVr"
        ? directive("initiateWithSetVr", command.vr)
        : directive("initiateWithUnlock");
    const request: Input =
      frameType === "BC" ? initiate : { type: "transfer", id: 1, service: frameType, data };
    const expiry: Input[][] =
      at.timers.length && frameType !== "BD" ? [[{ type: "timeout", timer: T1 }, ...ready]] : [];
    return [[], ready, [...ready, request], ...expiry].map((inputs) => ({ from: at, inputs }));
  },
  forget: (at) => withVars(at, { waitQueue: undefined }),
  parametersOf: ({ vars: { scid, vcid } }) => ({ scid, vcid }),
});
