"""Runs a vector file against an adapter: python3 run.py FILE COMMAND [ARG...]"""

import json
import subprocess
import sys
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


def fits(form: Json, output: Json) -> bool:
    for name, want in form["fields"].items():
        got = output.get(name, False)
        if mask := form.get("masks", {}).get(name):
            if not isinstance(got, str) or len(got) != len(want) or (int(got, 16) ^ int(want, 16)) & int(mask, 16):
                return False
        elif got != want and not (isinstance(got, str) and got.lower() == want):
            return False
    return True


def matches(expected: list[Json], outputs: list[Json]) -> bool:
    if not outputs:
        return all(item.get("optional") for item in expected)
    for at, item in enumerate(expected):
        overtaken = [other for other in expected[:at] if "lane" in item and other.get("lane") == item["lane"]]
        if all(other.get("optional") for other in overtaken) and any(fits(form, outputs[0]) for form in item["anyOf"]):
            rest = [other for other in expected if other is not item and not any(other is gone for gone in overtaken)]
            if matches(rest, outputs[1:]):
                return True
    return False


def passes(test: Json, ask: Callable[[Json], Json]) -> bool:
    nodes = {0}
    for step in test["steps"]:
        if not nodes <= {way["from"] for way in step["allowed"]}:
            break
        reply = ask(step["request"])
        nodes = {w["to"] for w in step["allowed"] if w["from"] in nodes and "out" in reply and matches(w["out"], reply["out"])}
        if not nodes:
            print("FAIL", test["id"], test.get("cell"), json.dumps(step["request"]), json.dumps(reply))
            return False
    return True


def main() -> int:
    adapter = subprocess.Popen(sys.argv[2:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(request: Json) -> Json:
        assert adapter.stdin and adapter.stdout
        print(json.dumps(request), file=adapter.stdin, flush=True)
        return dict(json.loads(next(line for line in adapter.stdout if line.startswith("{"))))

    with open(sys.argv[1], encoding="utf-8") as file:
        suite, *tests, end = map(json.loads, file)
    if suite["format"] != 1 or not tests or end.get("tests") != len(tests):
        sys.exit("the file is not a complete suite in format 1")
    ask({"in": "hello", "protocol": 1, "machine": suite["machine"]})
    failed = sum(not passes(test, ask) for test in tests)
    print(f"{len(tests) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
