"""Switches a valve through pyserial at fixed intervals, and prints when the first write was due, in milliseconds of the monotonic clock.

Usage: schedule.py PORT COUNT INTERVAL_MS
"""

import sys
import time

import serial


def main(port: str, count: str, interval: str) -> None:
    line = serial.Serial(port, 230400, timeout=30)
    zero = time.monotonic()
    for row in range(int(count)):
        time.sleep(max(0.0, zero + row * int(interval) / 1000 - time.monotonic()))
        line.write(b"<VALVE!:4:%d\n" % (1 - row % 2))
        if not line.readline().startswith(b">VALVE!|00|"):
            sys.exit("pyserial got a wrong reply")
    print(zero * 1000)


main(*sys.argv[1:])
