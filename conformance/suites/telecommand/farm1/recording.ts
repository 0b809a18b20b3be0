import { decodeClcw } from "../../../../machines/telecommand/clcw.js";
import type { Farm1 } from "../../../../machines/telecommand/farm1/variables.js";
import type { FrameFormat } from "../../../../machines/telecommand/frame-format.js";
import { pinned } from "../../../profile/profile.js";
import { type Recording, withVars } from "../../contract/recording.js";
import { legalWindows } from "./windows.js";

export const recordingOf = ({ decode }: FrameFormat): Recording<Farm1> => ({
  octets: { input: ["frame", "frame"], output: ["clcw", "clcw"] },
  shown: ["frame", "clcw"],
  directions: { input: ["up", "uplink", "tc", "rx"], output: ["down", "downlink", "tm", "tx"] },
  // A CLCW shows the whole state but for the buffer. Unless the profile names the spacecraft, a good frame must.
  origins: ({ machine, profile }, history) => {
    const { message, isInput } = history.at(-1) ?? {};
    if (isInput || !message) return [];
    const { lockout, wait, retransmit, farmB, nr, vcid } = decodeClcw(String(message.clcw));
    const frames = history
      .filter((sighting) => sighting.isInput)
      .map((sighting) => decode(String(sighting.message.frame)));
    const scid = pinned(profile, "scid") ?? frames.find(({ damage }) => !damage)?.scid ?? UNKNOWN;
    const start = machine.start({ scid: Number(scid), vcid: Number(pinned(profile, "vcid") ?? vcid) });
    const state = lockout ? "S3" : wait ? "S2" : "S1";
    // Only E2 sets the Wait flag, and it sets the Retransmit flag too.
    const vars = {
      vr: nr,
      farmBCounter: farmB,
      lockoutFlag: !!lockout,
      waitFlag: !!wait,
      retransmitFlag: !!(retransmit || wait),
      bufferFree: !wait,
    };
    return [withVars(start, vars, state)];
  },
  unseen: ({ profile }, at, { message, isInput }) => {
    const frame = isInput ? decode(String(message.frame)) : undefined;
    const known =
      frame && !frame.damage && at.vars.scid === UNKNOWN ? withVars(at, { scid: frame.scid }) : at;
    // Where the profile allows several windows, each frame may meet the narrowest or the widest.
    const windows = legalWindows(profile);
    const extremes = frame
      ? new Set([windows[0], windows.at(-1), windows.reduce((a, b) => (b[1] > a[1] ? b : a))])
      : [undefined];
    const states = [...extremes].map((window) =>
      window ? withVars(known, { positiveWidth: window[0], negativeWidth: window[1] }) : known,
    );
    const [release, fill] = [true, false].map((free) => ({ type: "buffer", free }) as const);
    const courses =
      release && fill && !profile.without.includes("buffer")
        ? [[], [release], [fill], [release, fill]]
        : [[]];
    return states.flatMap((from) => courses.map((inputs) => ({ from, inputs })));
  },
  forget: (at) => withVars(at, { positiveWidth: 0, negativeWidth: 0 }),
  parametersOf: ({ vars: { scid, vcid } }) => ({ scid, vcid }),
  keyOf: ({ message, isInput }) => {
    if (!isInput) return String(message.clcw);
    const { damage, isEmpty, version, frameType, spare, scid, vcid, ns, data } = decode(
      String(message.frame),
    );
    return (
      (isEmpty ? undefined : damage) ??
      `${isEmpty} ${version} ${frameType} ${spare} ${scid} ${vcid} ${ns} ${frameType === "BC" ? data : ""}`
    );
  },
});

const UNKNOWN = -1;
