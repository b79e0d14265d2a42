"""Passes frames between the links end1 and end2, each after the given milliseconds. Not every kernel has netem."""

import select
import socket
import sys
import time
from collections import deque

SOL_PACKET, PACKET_VNET_HDR, EVERY_PROTOCOL, SO_RCVBUFFORCE = 263, 15, 3, 33

delay = float(sys.argv[1]) / 1000
ends = [socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(EVERY_PROTOCOL)) for _ in range(2)]
for number, end in enumerate(ends, 1):
    end.setsockopt(SOL_PACKET, PACKET_VNET_HDR, 1)  # so that large frames and open checksums pass as they are
    end.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 26)
    end.bind((f"end{number}", 0))
waiting = deque()
while True:
    for end in select.select(ends, [], [], max(waiting[0][0] - time.monotonic(), 0) if waiting else None)[0]:
        waiting.append((time.monotonic() + delay, ends[end is ends[0]], end.recv(1 << 17)))
    while waiting and waiting[0][0] <= time.monotonic():
        _, end, frame = waiting.popleft()
        end.send(frame)
