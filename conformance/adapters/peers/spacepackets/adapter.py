"""Adapter protocol 1 for the packet parser and the CDS time code of spacepackets."""

import json
import sys
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple

from spacepackets.ccsds.spacepacket import PacketId, PacketType, parse_space_packets
from spacepackets.ccsds.time import CdsShortTimestamp

Message = dict[str, Any]

IDLE_APID = 0x7FF
AGENCY_EPOCH = 0x08

# The parser looks only for the packet IDs that it is given.
PACKET_IDS = [
    PacketId(packet_type, secondary_header, apid)
    for apid in range(IDLE_APID + 1)
    for packet_type in PacketType
    for secondary_header in (False, True)
]


def extract_packets(request: Message) -> list[Message]:
    result = parse_space_packets(bytes.fromhex(request["data"]), PACKET_IDS)
    return [{"type": "deliver", "packet": packet.hex()} for packet in result.tm_list]


def decode_time(request: Message) -> list[Message]:
    code = bytes.fromhex(request["code"])
    try:
        stamp = CdsShortTimestamp.unpack(code)
    except ValueError:
        return [{"type": "invalid"}]
    epoch = "agency" if stamp.pfield[0] & AGENCY_EPOCH else "1958"
    return [
        {"type": "cds", "epoch": epoch, "day": stamp.ccsds_days, "ms": stamp.ms_of_day, "us": 0}
    ]


class Machine(NamedTuple):
    profile: Message
    apply: Callable[[Message], list[Message]]


MACHINES = {
    "packet-extractor": Machine({"without": ["gap", "encapsulation"]}, extract_packets),
    "time-code": Machine({"without": ["ascii", "timePacket", "cuc", "calendar", "longDay"]}, decode_time),
}


class Session:
    machine: Machine

    def answer(self, request: Message) -> Message:
        if request["in"] == "hello":
            self.machine = MACHINES[request["machine"]]
            return {
                "protocol": 1,
                "name": "spacepackets",
                "version": version("spacepackets"),
                "profile": self.machine.profile,
            }
        return {"out": [] if request["in"] == "reset" else self.machine.apply(request)}


def main() -> None:
    session = Session()
    for line in sys.stdin:
        try:
            reply = session.answer(json.loads(line))
        except Exception as error:  # noqa: BLE001 (whatever the package raises is a result)
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
