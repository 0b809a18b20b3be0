import { octetAt, slice } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import type { Action, StepOn, Table } from "../../table/table.js";
import { DEFAULT_ADDRESS, HEADER, type PacketTransfer, PROTOCOL_ID } from "./variables.js";

const { condition, not, action, stay } = vocabulary<PacketTransfer>();

function isWelcome({ input, vars, options }: StepOn<PacketTransfer>): boolean {
  const address = octetAt(input.packet, 0);
  return (
    address === vars.logicalAddress || (address !== DEFAULT_ADDRESS && options.otherAddress === "accept")
  );
}

const thisProtocol = condition("Protocol Identifier 2", (s) => octetAt(s.input.packet, 1) === PROTOCOL_ID);
const otherProtocol = not(thisProtocol, "Another protocol");
const thisTarget = condition(
  "For this target",
  (s) => isWelcome(s) || octetAt(s.input.packet, 0) === DEFAULT_ADDRESS || s.options.otherAddress === "some",
);
const otherTarget = not(thisTarget, "For another target (reading otherAddress: discard)");
const eep = condition("EEP", (s) => s.input.eep);
const eop = not(eep, "EOP");
const reservedZero = condition("Reserved field zero", (s) => octetAt(s.input.packet, 2) === 0);
const reservedSet = not(reservedZero, "Reserved field not zero");

const discard = action("Discard", () => {});
const pass = action("Pass on the CCSDS Packet and the User Application Value", (s) => {
  const { packet } = s.input;
  s.emit(
    { type: "indication", status: 0, packet: slice(packet, HEADER), userApplication: octetAt(packet, 3) },
    isWelcome(s) ? undefined : { optional: true },
  );
});
const inform = (status: number): Action<PacketTransfer> =>
  action(`Indicate status ${status} (optional)`, (s) => {
    const other = { type: "indication", status: 2 };
    s.emit(
      { type: "indication", status },
      { optional: true, or: octetAt(s.input.packet, 2) && status !== 2 ? [other] : [] },
    );
  });

/** Derived from 5.5.4 of ECSS-E-ST-50-53C. The event numbers are ours, and stay as they are. */
export const packetTransferTable: Table<PacketTransfer> = {
  name: "spw-packet-transfer",
  title: "CCSDS packet transfer target",
  states: { READY: "Ready" },
  initial: "READY",
  inputs: { packet: "SpaceWire packet arrives" },
  defaults: { parameters: { logicalAddress: 64 }, options: { otherAddress: "discard" } },
  variables: ({ logicalAddress }) => ({ logicalAddress }),
  rows: {
    E1: {
      on: "packet",
      when: [thisProtocol, thisTarget, eop, reservedZero],
      clause: "5.5.4.2",
      READY: stay(pass),
    },
    E2: {
      on: "packet",
      when: [thisProtocol, thisTarget, eop, reservedSet],
      clause: "5.5.4.3",
      READY: stay(discard, inform(2)),
    },
    E3: {
      on: "packet",
      when: [thisProtocol, thisTarget, eep],
      clause: "5.5.4.4",
      READY: stay(discard, inform(1)),
    },
    E4: { on: "packet", when: [thisProtocol, otherTarget], clause: "5.3.2, 5.1.5", READY: stay(discard) },
    E5: { on: "packet", when: [otherProtocol], clause: "5.5.4.1, 5.3.3", READY: stay(discard) },
  },
};
