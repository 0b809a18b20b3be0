"""The adapter protocol: requests in, replies out. You need not edit this file."""

from __future__ import annotations

import json
import os
import sys
import traceback
from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")
Word = TypeVar("Word", bound=str)

_out: list[dict[str, object]] = []


class Request:
    def __init__(self, line: bytes) -> None:
        self._fields: dict[str, object] = json.loads(line)

    def _get(self, name: str, kind: type[Value]) -> Value:
        value = self._fields.get(name)
        if not isinstance(value, kind):
            raise TypeError(f"{name} is missing or has the wrong type")
        return value

    def has(self, name: str) -> bool:
        return self._fields.get(name) is not None

    def integer(self, name: str) -> int:
        return self._get(name, int)

    def flag(self, name: str) -> bool:
        return self._get(name, bool)

    def text(self, name: str) -> str:
        return self._get(name, str)

    def octets(self, name: str) -> bytes:
        return bytes.fromhex(self.text(name))

    def word(self, name: str, words: tuple[Word, ...]) -> Word:
        for word in words:
            if word == self.text(name):
                return word
        raise ValueError(f"{name} is none of {', '.join(words)}")


def emit(kind: str, fields: dict[str, object]) -> None:
    output: dict[str, object] = {"type": kind}
    for name, value in fields.items():
        if isinstance(value, (bytes, bytearray, memoryview)):
            output[name] = value.hex()
        elif value is not None:
            output[name] = value
    _out.append(output)


def serve(
    machine: str, name: str, version: str, dispatch: Callable[[str, Request], None]
) -> None:
    def handle(request: Request) -> dict[str, object]:
        kind = request.text("in")
        if kind != "hello":
            _out.clear()
            dispatch(kind, request)
            return {"out": _out}
        if request.text("machine") != machine:
            raise ValueError(f"this adapter is for {machine}")
        return {"protocol": 1, "name": name, "version": version}

    def answer(line: bytes) -> None:
        if not line.strip():
            return
        try:
            reply = json.dumps(handle(Request(line)))
        except Exception as error:  # noqa: BLE001
            traceback.print_exc()
            reply = json.dumps({"error": f"{type(error).__name__}: {error}"})
        sys.stdout.write(reply + "\n")

    pending = bytearray()
    while chunk := os.read(sys.stdin.fileno(), 65536):
        pending += chunk
        if b"\n" in chunk:
            *lines, rest = bytes(pending).split(b"\n")
            pending = bytearray(rest)
            for line in lines:
                answer(line)
            # The next read may block, and Linkproof may be waiting for these replies.
            sys.stdout.flush()
    answer(bytes(pending))
