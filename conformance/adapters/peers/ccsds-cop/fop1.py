"""The package's Fop1, on a virtual clock."""

from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, cast

from ccsds_cop.cop_1 import fop
from ccsds_cop.cop_1.common.ccsds import ControlWord, Gvcid
from ccsds_cop.cop_1.common.service import Indication
from spacepackets.uslp import BypassSequenceControlFlag, ProtocolCommandFlag

DIRECTIVES = {
    "initiate": fop.DirectiveType.INITIATE_AD_NO_CLCW,
    "initiateWithClcwCheck": fop.DirectiveType.INITIATE_AD_WITH_CLCW,
    "initiateWithUnlock": fop.DirectiveType.INITIATE_AD_WITH_UNLOCK,
    "initiateWithSetVr": fop.DirectiveType.INITIATE_AD_WITH_SET_V_R,
    "terminate": fop.DirectiveType.TERMINATE_AD,
    "resume": fop.DirectiveType.RESUME_AD,
    "setVs": fop.DirectiveType.SET_V_S,
    "setWindow": fop.DirectiveType.SET_SLIDING_WINDOW_WIDTH,
    "setT1": fop.DirectiveType.SET_T1,
    "setTransmissionLimit": fop.DirectiveType.SET_TRANSMISSION_LIMIT,
    "setTimeoutType": fop.DirectiveType.SET_TIMEOUT_TYPE,
    # The package takes anything outside its enumeration as E40.
    "invalid": cast(fop.DirectiveType, None),
}

RESULTS = {
    fop.NotificationType.ACCEPT: "accept",
    fop.NotificationType.REJECT: "reject",
    fop.NotificationType.POSITIVE_CONFIRM: "confirm",
    fop.NotificationType.NEGATIVE_CONFIRM: "negativeConfirm",
}

REASONS = {
    fop.Alert.LIMIT: "limit",
    fop.Alert.T1: "T1",
    fop.Alert.LOCKOUT: "lockout",
    fop.Alert.SYNCH: "synch",
    fop.Alert.NNR: "NNR",
    fop.Alert.CLCW: "CLCW",
    fop.Alert.LLIF: "LLIF",
    fop.Alert.TERM: "term",
}


@dataclass(eq=False)
class VirtualTimer:
    running: dict["VirtualTimer", int]
    seconds: int
    expire: Callable[[], None]

    def start(self) -> None:
        self.running[self] = self.seconds * 1000

    def cancel(self) -> None:
        self.running.pop(self, None)


def describe(signal: Indication) -> dict[str, Any]:
    if isinstance(signal, fop.TransferNotification | fop.DirectiveNotification):
        result = RESULTS[signal.notification_type]
        return {"type": "response", "id": signal.request_id, "result": result}
    if isinstance(signal, fop.AsyncNotification):
        if signal.notification_qualifier is None:
            return {"type": "suspend"}
        return {"type": "alert", "reason": REASONS[signal.notification_qualifier]}
    if isinstance(signal, fop.AbortRequest):
        return {"type": "abort"}
    assert isinstance(signal, fop.TransmitRequestForFrame)
    frame = {"type": "transmit", "data": signal.tfdf.hex()}
    if signal.bypass_flag == BypassSequenceControlFlag.SEQ_CTRLD_QOS:
        return {**frame, "frameType": "AD", "ns": signal.v_s}
    is_data = signal.command_flag == ProtocolCommandFlag.USER_DATA
    return {**frame, "frameType": "BD" if is_data else "BC"}


class Fop1Machine:
    @staticmethod
    def profile() -> dict[str, Any]:
        return {
            "edition": "ccsds",
            "parameters": {"t1Ms": {"min": 1000, "max": 3_600_000, "step": 1000}},
            "with": ["outFlagsNotReady"],
        }

    def __init__(self, reset: dict[str, Any]) -> None:
        self.running: dict[VirtualTimer, int] = {}
        self.outputs: list[dict[str, Any]] = []
        # The package has no clock to inject, and uses `threading` only for T1.
        vars(fop.fop)["threading"] = SimpleNamespace(
            Timer=lambda seconds, expire: VirtualTimer(self.running, seconds, expire)
        )
        self.gvcid = Gvcid(0, reset["scid"], reset["vcid"])
        self.fop = fop.Fop1(self.gvcid, reset["k"], reset["t1Ms"] // 1000)
        self.fop.transmission_limit = reset["transmissionLimit"]
        self.fop.timeout_type = reset["timeoutType"]

    def apply(self, request: dict[str, Any]) -> None:
        match request["in"]:
            case "directive":
                name, value = request["directive"], request.get("value", 0)
                qualifier = value // 1000 if name == "setT1" else value
                self.fop.on_receive_directive(
                    fop.DirectiveRequest(self.gvcid, request["id"], DIRECTIVES[name], qualifier)
                )
            case "transfer":
                fdu, service = bytes.fromhex(request["data"]), fop.ServiceType[request["service"]]
                self.fop.on_receive_request_to_transfer_fdu(
                    fop.RequestToTransferFdu(self.gvcid, request["id"], fdu, service)
                )
            case "clcw":
                self.fop.on_clcw_arrived(ControlWord.unpack(bytes.fromhex(request["clcw"])))
            case "lower":
                answer = "ACCEPTED" if request["accept"] else "REJECTED"
                response = fop.ResponseType[f"{request['frameType']}_{answer}"]
                self.fop.on_receive_response_from_lower_layer(fop.Response(self.gvcid, response))
            case "wait":
                self.wait(request["ms"])
            case other:
                raise ValueError(f"unknown input {other}")

    def wait(self, ms: int) -> None:
        while self.running:
            first = min(self.running, key=self.running.__getitem__)
            step = min(ms, self.running[first])
            ms -= step
            for timer in self.running:
                self.running[timer] -= step
            if self.running[first] > 0:
                return
            first.cancel()
            first.expire()
            self.fop.drain_timer_events()
            # The package's queues are short, and one wait can hold many expiries.
            self.collect()

    def collect(self) -> None:
        for queue in (self.fop.interface.to_higher, self.fop.interface.to_lower):
            while queue:
                self.outputs.append(describe(queue.pop()))

    def take_outputs(self) -> list[dict[str, Any]]:
        self.collect()
        outputs, self.outputs = self.outputs, []
        return outputs

    def state(self) -> str:
        return f"S{self.fop.state.value}"
