"""An AMPV's register map on a pymodbus server, written from the manual. Usage: pymodbus_valve.py PORT | tcp

On a serial port it speaks RTU, with a valve at address 11. With "tcp" it speaks Modbus TCP on a free loopback port,
which it prints, with valves at 11 and 12. Either way a salt chlorinator is at 2, and at 3 a valve in Waste whose
maintenance alarm has set the error bit.

pymodbus does the framing, the CRC, the packing of bits and the refusals. The valve here takes one step for each read
of its status, so no test waits on a clock. Each write is printed as a line.
"""
import asyncio
import logging
import sys

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer

TRANSIT, FILTRATION = 0x0600, 0x0180
# For each request coil: the states that follow, and the counters that go up.
ROUTES = {
    0x210: ([TRANSIT, FILTRATION], []),
    0x211: ([TRANSIT, 0x0480, TRANSIT, 0x0580, TRANSIT, FILTRATION], [0x32, 0x33]),
    0x212: ([TRANSIT, 0x0580, TRANSIT, FILTRATION], [0x33]),
    0x213: ([TRANSIT, 0x0380], [0x35]),
    0x214: ([TRANSIT, 0x0000], [0x36]),
    0x216: ([TRANSIT, 0x0280], [0x34]),
}


class Valve(ModbusSlaveContext):
    def __init__(self, units: dict) -> None:
        self.holding = dict(enumerate([11, 0, 0, 77, 0, 88, 0, 4, 5, 0x0001, 0x0D0A, 0, 99]))
        self.holding.update({0x10: 0, 0x11: 0, 0x13: 4, 0x20: 0x8001, 0x21: 0, 0x24: 0, 0x25: 0, 0x26: 7, 0x27: 7})
        self.holding.update({register: register * 10 for register in range(0x30, 0x43)})
        self.inputs = dict(enumerate([FILTRATION, 0, 0x0402, 17, 151, 0x1113, 31]))
        self.units, self.route = units, []
        bits = {"co": range(0x200, 0x220), "di": range(0x30)}
        blocks = {"hr": self.holding, "ir": self.inputs, **{name: dict.fromkeys(span, 0) for name, span in bits.items()}}
        super().__init__(zero_mode=True, **{name: ModbusSparseDataBlock(values) for name, values in blocks.items()})

    def getValues(self, fc_as_hex: int, address: int, count: int = 1) -> list:
        if fc_as_hex == 4 and address == 0:
            self.step()
        words = self.holding if fc_as_hex in (1, 3) else self.inputs
        span = range(address, address + count)
        return [words[at] for at in span] if fc_as_hex > 2 else [bool(words[at // 16] >> at % 16 & 1) for at in span]

    def setValues(self, fc_as_hex: int, address: int, values: list) -> None:
        print(f"{fc_as_hex} {address:#x} {' '.join(str(int(value)) for value in values)}", flush=True)
        for at, value in enumerate(values, address):
            if fc_as_hex == 16:
                self.holding[at] = value
                continue
            self.holding[at // 16] = self.holding[at // 16] & ~(1 << at % 16) | value << at % 16
            if value and at in ROUTES and (at == 0x210) != (self.inputs[0] >> 8 == 1):
                states, counters = ROUTES[at]
                self.route = [self.inputs[0], *states]
                for counter in counters:
                    self.holding[counter] += 1
        if fc_as_hex == 16 and address == 0:
            self.units.clear()
            self.units[values[0]] = self

    def step(self) -> None:
        if self.route:
            self.inputs[0] = self.route.pop(0)
        if not self.route:
            self.holding[0x21] &= ~0x7F
        if self.holding[0x21] & 0x80:
            self.inputs[0] = self.inputs[0] & ~0x80 | (0x80 if self.holding[0x21] & 0x400 else 0)


def chlorinator() -> ModbusSlaveContext:
    """The same identity registers, and its own status, readings and set points beyond them."""
    holding = dict(enumerate([2, 0, 0, 178, 2, 12, 0, 4, 5, 0, 4711, 0, 1])) | {0x10: 0, 0x11: 0, 0x41: 80, 0x57: 720}
    inputs = dict.fromkeys(range(0x12), 0) | {0x00: 0x22, 0x05: 12, 0x06: 80, 0x0A: 720}
    return ModbusSlaveContext(zero_mode=True, hr=ModbusSparseDataBlock(holding), ir=ModbusSparseDataBlock(inputs))


class WornValve(Valve):
    def __init__(self, units: dict) -> None:
        super().__init__(units)
        self.holding[0] = 3
        self.inputs.update({0: 0x0281, 1: 0x0800, 2: 0x0404})

    def step(self) -> None:
        super().step()
        self.inputs[0] |= 1


async def serve(port: str) -> None:
    units: dict = {2: chlorinator()}
    units.update({3: WornValve(units), 11: Valve(units)})
    context = ModbusServerContext(units, single=False)
    if port == "tcp":
        units[12] = Valve(units)
        units[12].holding.update({0: 12, 0x0A: 0x0D0B})
        # With a unit 0xFF, pymodbus answers exception 0x0B for a unit that it lacks. Without one it stays silent.
        units[0xFF] = ModbusSlaveContext()
        server = ModbusTcpServer(context, address=("127.0.0.1", 0))
        serving = asyncio.create_task(server.serve_forever())
        await server.serving
        print(server.server.sockets[0].getsockname()[1], flush=True)
        await serving
    else:
        server = ModbusSerialServer(context, ModbusRtuFramer, port=port, baudrate=9600, ignore_missing_slaves=True)
        await server.start()
        print("ready", flush=True)
        await server.serve_forever()


logging.disable(logging.ERROR)  # It logs each refusal, and the tests ask for some.
asyncio.run(serve(sys.argv[1]))
