"""Writes and reads a target on loopback with pyspw-rmap, and prints what it read."""

import sys

from pyspw_rmap._core import SpwRmapTCPNode, TargetNode

target = TargetNode(0xFE, [3, 5], [7, 2])
with SpwRmapTCPNode("127.0.0.1", sys.argv[1]) as node:
    node.connect()
    node.write(target, 0x1004, list(bytes.fromhex("c0ffee01")))
    print(bytes(node.read(target, 0x1000, 12)).hex())
