"""Adapter protocol 1 for the FOP-1 and FARM-1 of ccsds-cop."""

import json
import sys
from importlib.metadata import version
from typing import Any

from farm1 import Farm1Machine
from fop1 import Fop1Machine

MACHINES: dict[str, type[Fop1Machine | Farm1Machine]] = {
    "fop1": Fop1Machine,
    "farm1": Farm1Machine,
}


class Session:
    kind: type[Fop1Machine | Farm1Machine]
    machine: Fop1Machine | Farm1Machine

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        if request["in"] == "hello":
            self.kind = MACHINES[request["machine"]]
            return {
                "protocol": 1,
                "name": "ccsds-cop",
                "version": version("ccsds-cop"),
                "profile": self.kind.profile(),
            }
        if request["in"] == "reset":
            self.machine = self.kind(request)
        else:
            self.machine.apply(request)
        return {"out": self.machine.take_outputs(), "state": self.machine.state()}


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
