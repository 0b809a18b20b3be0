"""The package's Farm1, which takes validated USLP frames."""

from typing import Any, cast

from ccsds_cop.cop_1.common.ccsds import ControlWord, Gvcid
from ccsds_cop.cop_1.farm import Farm1, ValidFrameArrivedIndication
from spacepackets import uslp
from spacepackets.uslp.frame import FrameType, VarFrameProperties

PROPERTIES = VarFrameProperties(has_insert_zone=False, has_fecf=True, truncated_frame_len=0)


def unpack(frame: str) -> uslp.TransferFrame:
    return uslp.TransferFrame.unpack(bytes.fromhex(frame), FrameType.VARIABLE, PROPERTIES)


# Stands for an FDU that the higher layer has not yet consumed.
UNCONSUMED = cast(uslp.TransferFrame, object())


class Farm1Machine:
    @staticmethod
    def profile() -> dict[str, Any]:
        return {
            "edition": "ccsds",
            "without": ["fill", "validation", "commandCheck"],
            "with": ["specialWindows", "uslp"],
            "byAdapter": ["frameDecoding", "clcwAssembly"],
        }

    def __init__(self, reset: dict[str, Any]) -> None:
        pw, nw = reset["positiveWidth"], reset["negativeWidth"]
        self.gvcid = Gvcid(0, reset["scid"], reset["vcid"])
        self.farm = Farm1(pw + nw, pw, nw, allow_retransmission=pw == nw and pw <= 127)
        self.free = True

    def apply(self, request: dict[str, Any]) -> None:
        higher, lower = self.farm.higher_interface, self.farm.lower_interface
        match request["in"]:
            case "frame":
                while not self.free and higher.buffer.try_append(UNCONSUMED):
                    pass
                lower.buffer.appendleft(unpack(request["frame"]))
                lower.signal.appendleft(ValidFrameArrivedIndication(self.gvcid))
            case "buffer":
                self.free = request["free"]
                if self.free:
                    higher.buffer_release.set()
            case other:
                raise ValueError(f"unknown input {other}")
        self.farm.tick()

    def take_outputs(self) -> list[dict[str, Any]]:
        higher = self.farm.higher_interface
        deliveries = [
            {"type": "deliver", "data": frame.tfdf.tfdz.hex()}
            for frame in higher.buffer
            if frame is not UNCONSUMED
        ]
        higher.buffer.clear()
        higher.signal.clear()
        clcw = ControlWord(
            vcid=self.gvcid.vcid,
            lockout=self.farm.lockout,
            wait=self.farm.wait,
            retransmit=self.farm.retransmit,
            farm_b_counter=self.farm.b_counter,
            report_value=self.farm.v_r,
        )
        return [*deliveries, {"type": "clcw", "clcw": clcw.pack().hex()}]

    def state(self) -> str:
        return f"S{self.farm.state.value}"
