"""Times a loop of exchanges through another library, and prints the milliseconds that each took.

It prints two means: that of the whole loop, and that of its second half.

Usage: peer.py pyserial|pymodbus|libmodbus PORT COUNT [FIRST_REGISTER REGISTER_COUNT]
"""

import ctypes
import sys
import time
from collections.abc import Callable

UNIT = 11
VALVE_REPLY_LENGTH = 17


def pyserial(port: str) -> Callable[[], bool]:
    import serial

    line = serial.Serial(port, 230400, timeout=30)

    def exchange() -> bool:
        line.write(b"<VALVE?:4\n")
        return bool(line.read(VALVE_REPLY_LENGTH) == b">VALVE?|00|04:00\n")

    return exchange


def pymodbus(port: str, first: int, count: int) -> Callable[[], bool]:
    from pymodbus.client import ModbusSerialClient

    # Strict mode sets a gap between characters that a pseudo-terminal refuses.
    client = ModbusSerialClient(port, baudrate=9600, parity="N", stopbits=2, timeout=30, strict=False)
    client.connect()
    return lambda: len(client.read_input_registers(first, count, slave=UNIT).registers) == count


def libmodbus(port: str, first: int, count: int) -> Callable[[], bool]:
    library = ctypes.CDLL("libmodbus.so.5")
    library.modbus_new_rtu.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.modbus_new_rtu(port.encode(), 9600, ctypes.c_char(b"N"), 8, 2))
    library.modbus_set_slave(context, UNIT)
    library.modbus_set_response_timeout(context, 30, 0)
    library.modbus_connect(context)
    values = (ctypes.c_uint16 * count)()
    return lambda: bool(library.modbus_read_input_registers(context, first, count, values) == count)


def main(name: str, port: str, rounds: str, *registers: str) -> None:
    openers: dict[str, Callable[..., Callable[[], bool]]] = {"pyserial": pyserial, "pymodbus": pymodbus, "libmodbus": libmodbus}
    exchange = openers[name](port, *map(int, registers))

    def run(count: int) -> float:
        start = time.perf_counter()
        for _ in range(count):
            if not exchange():
                sys.exit(f"{name} got a wrong reply")
        return (time.perf_counter() - start) * 1000

    total = int(rounds)
    half = total // 2
    early, late = run(half), run(total - half)
    print((early + late) / total)
    print(late / (total - half))


main(*sys.argv[1:])
