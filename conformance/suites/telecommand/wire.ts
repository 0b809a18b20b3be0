import { z } from "zod";
import { decodeClcw } from "../../../machines/telecommand/clcw.js";
import { decodeControlCommand } from "../../../machines/telecommand/control-command.js";
import type { FrameFormat } from "../../../machines/telecommand/frame-format.js";
import { COP1_COMMANDS } from "../../../machines/telecommand/uslp-frame.js";
import { hex } from "../../base/schema.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Profile } from "../../profile/profile.js";
import type { Fields } from "../contract/wire.js";
import { unless } from "../fields.js";

export const clcwMessage = z.object({ clcw: hex.length(8, "expected four octets") });

export function cop1Standard({ edition }: Profile): string {
  return edition === "ecss" ? "ECSS-E-ST-50-04C" : "ISO 12173 (CCSDS COP-1), with CCSDS 232.0-B-3";
}

export function clcwFields(hexWord: string, parameters: Parameters): Fields {
  const clcw = decodeClcw(hexWord);
  return {
    type: "clcw",
    controlWordType: unless(clcw.controlWordType, 0),
    version: unless(clcw.version, 0),
    status: unless(clcw.status, 0),
    cop: unless(clcw.cop, 1),
    vcid: unless(clcw.vcid, parameters.vcid),
    spare14: unless(clcw.spare14, 0),
    noRf: unless(clcw.noRf, 0),
    noBitLock: unless(clcw.noBitLock, 0),
    lockout: clcw.lockout,
    wait: clcw.wait,
    retransmit: clcw.retransmit,
    farmB: clcw.farmB,
    spare23: unless(clcw.spare23, 0),
    nr: clcw.nr,
  };
}

export function frameFields(
  format: FrameFormat,
  type: string,
  octets: string,
  parameters: Parameters,
): Fields {
  const frame = format.decode(octets.toLowerCase());
  return {
    type,
    frameType: frame.frameType,
    ns: frame.frameType === "AD" ? frame.ns : unless(frame.ns, 0),
    data: frame.data,
    version: unless(frame.version, format.version),
    spare: unless(frame.spare, 0),
    scid: unless(frame.scid, parameters.scid),
    vcid: unless(frame.vcid, parameters.vcid),
    fill: unless(frame.fill, 0),
    countLength: unless(frame.countLength, 1),
    protocol: unless(frame.protocol, COP1_COMMANDS),
    damage: frame.damage,
    command: frame.frameType === "BC" ? commandName(frame.data) : undefined,
  };
}

export function commandName(data: string): string {
  const command = decodeControlCommand(data);
  if (!command) return "invalid";
  return command.command === "unlock" ? "Unlock" : `Set V(R) to ${command.vr}`;
}
