"""The package's Farm1, which takes validated USLP frames."""

from typing import Any

from ccsds_cop.cop_1.common.ccsds import ControlWord, Gvcid
from ccsds_cop.cop_1.farm import Farm1, ValidFrameArrivedIndication
from spacepackets import uslp


def as_uslp(frame: bytes) -> uslp.TransferFrame:
    is_command = bool(frame[0] & 0x10)
    protocols = uslp.UslpProtocolIdentifier
    return uslp.TransferFrame(
        header=uslp.PrimaryHeader(
            scid=(frame[0] & 0x03) << 8 | frame[1],
            src_dest=uslp.SourceOrDestField.DEST,
            vcid=frame[2] >> 2,
            map_id=0,
            frame_len=0,
            bypass_seq_ctrl_flag=uslp.BypassSequenceControlFlag(frame[0] >> 5 & 1),
            prot_ctrl_cmd_flag=uslp.ProtocolCommandFlag(is_command),
            op_ctrl_flag=False,
            vcf_count_len=1,
            vcf_count=frame[4],
        ),
        tfdf=uslp.TransferFrameDataField(
            uslp.TfdzConstructionRules.VpNoSegmentation,
            protocols.COP_1_CTRL_COMMANDS if is_command else protocols.USER_DEFINED_OCTET_STREAM,
            frame[5:-2],
        ),
    )


# Stands for an FDU that the higher layer has not yet consumed.
UNCONSUMED = as_uslp(bytes(8))


class Farm1Machine:
    @staticmethod
    def profile() -> dict[str, Any]:
        return {
            "edition": "ccsds",
            "without": ["fill", "validation"],
            "with": ["specialWindows"],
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
                lower.buffer.appendleft(as_uslp(bytes.fromhex(request["frame"])))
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
