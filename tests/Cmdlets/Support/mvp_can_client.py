"""Boots, initialises and moves an MVP/4 through python-can's slcan interface, with the frames of manual 4.4.1.

Prints every frame that it waited for, as id#data.
"""
import sys
import time

import can


def send(bus: can.BusABC, frame_id: int, data: bytes) -> None:
    bus.send(can.Message(arbitration_id=frame_id, data=data, is_extended_id=False))


def expect(bus: can.BusABC, *frame_ids: int) -> can.Message:
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        frame = bus.recv(1)
        if frame is not None and frame.arbitration_id in frame_ids:
            print(f"{frame.arbitration_id:03X}#{frame.data.hex().upper()}")
            return frame
    sys.exit(f"No frame with an id of {frame_ids} came.")


def main(port: str) -> None:
    with can.Bus(interface="slcan", channel=port, bitrate=100_000, sleep_after_open=0) as bus:
        expect(bus, 0x482)
        send(bus, 0x080, b"\x20\x20")

        send(bus, 0x101, b"ZR")
        expect(bus, 0x501)
        expect(bus, 0x501)

        send(bus, 0x106, b"29")
        expect(bus, 0x506)

        send(bus, 0x103, b"I2M100h2")
        send(bus, 0x104, b"4007M100")
        send(bus, 0x101, b"I5R")
        expect(bus, 0x501)
        expect(bus, 0x501)

        send(bus, 0x106, b"23")
        while expect(bus, 0x503, 0x504, 0x506).arbitration_id != 0x506:
            pass


main(sys.argv[1])
