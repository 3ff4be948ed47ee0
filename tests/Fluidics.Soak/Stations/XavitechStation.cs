using Fluidics.Simulation;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;

namespace Fluidics.Soak;

/// <summary>
/// Two pumps on one line, one by NetID and one by serial number, which take opposite readings of the manual.
/// </summary>
internal sealed class XavitechStation : Station
{
    private readonly SimulatedXavitechPump[] _units;
    private readonly XavitechPump[] _devices;

    public XavitechStation(Line line)
        : base(line)
    {
        _units = line.Start<SimulatedXavitechPump>(
            new SimulatorOptions(DeviceType.Xavitech) { Addresses = [1, 2] },
            BlindSpots.Pump
        );
        (
            _units[1].SendsOneByteFirmware,
            _units[1].AcknowledgesLockedWrites,
            _units[1].AnswersReset,
            _units[1].RunsAtPowerOn
        ) = (true, true, true, true);
        _devices =
        [
            line.Connect<XavitechPump>(new ConnectionOptions(DeviceType.Xavitech) { Address = 1 }),
            line.Connect<XavitechPump>(
                new ConnectionOptions(DeviceType.Xavitech) { SerialNumber = _units[1].SerialNumber }
            ),
        ];
    }

    protected override bool IsUnanswerable(byte[] request) => request[4] == 0x80;

    protected override void Operate()
    {
        var index = Chance.Next(2);
        var (unit, pump) = (_units[index], _devices[index]);
        var (memory, offset) = ((XavitechMemory)Chance.Next(2), Chance.Next(1000, 1100));
        var (current, delay) = (Math.Max(1, (int)Awkward()), Awkward() | (Awkward() << 8));
        byte[] data =
        [
            .. Enumerable.Range(0, Chance.Next(2) == 0 ? Chance.Next(1, 4) : Chance.Next(1, 65)).Select(_ => Awkward()),
        ];
        var (resets, showsReset) = (unit.ResetCount, unit.MaxCurrent != unit.StoredMaxCurrent);
        var change = Chance.Next(100) switch
        {
            < 2 => new Change("Restart", () => pump.Restart(), () => unit.ResetCount > resets || LostPower)
            {
                Runs = () => unit.ResetCount,
                Unseen = verdict =>
                    verdict == Verdict.WrongValue
                    && !showsReset
                    && Struck(SimulatorFault.LostRequest, IsUnanswerable) > 0
                        ? Verdict.UnseenLostReset
                        : null,
            },
            < 12 => new Change("Start", () => pump.StartPumping(), () => unit.IsPumping),
            < 17 => new Change("StopPumping", () => pump.StopPumping(), () => !unit.IsPumping),
            < 22 => new Change("Stop", () => pump.Stop(), () => !unit.IsPumping),
            < 32 => new Change("SetStrokeDelay", () => pump.SetStrokeDelay(delay), () => unit.StrokeDelay == delay),
            < 40 => new Change("SetMaxCurrent", () => pump.SetMaxCurrent(current), () => unit.MaxCurrent == current),
            < 45 => new Change(
                "Persist",
                () => pump.SetMaxCurrent(current, persist: true),
                () => (unit.MaxCurrent, unit.StoredMaxCurrent, unit.IsEepromUnlocked) == (current, current, false)
            ),
            < 60 => new Change(
                "Write",
                () => pump.Write(memory, offset, data),
                () => unit.Peek(memory, offset, data.Length).SequenceEqual(data)
            )
            {
                Runs = () => memory == XavitechMemory.Ram ? unit.WriteCount : unit.EepromWriteCount,
            },
            _ => null,
        };

        var other = _units[1 - index];
        var others = other.WriteCount + other.ResetCount;
        if (change is not null)
        {
            Make(change with { IsHarmless = () => other.WriteCount + other.ResetCount == others });
        }
        else if (Chance.Next(2) == 0)
        {
            Read(
                "Read",
                () => [pump.Read(memory, offset, data.Length).Data.ToString()],
                () => [unit.Peek(memory, offset, data.Length).ToString()]
            );
        }
        else
        {
            Read(
                "GetStatus",
                () =>
                    pump.GetStatus() is var status
                        ? [status.Firmware, status.MaxCurrent, status.StoredMaxCurrent, status.StrokeDelay]
                        : [],
                () => ["35.0", unit.MaxCurrent, unit.StoredMaxCurrent, unit.StrokeDelay]
            );
        }
    }

    /// <summary>Half of the bytes are those that pass most easily for noise, a sum or an answer.</summary>
    private byte Awkward() =>
        (byte)(
            Chance.Next(10) switch
            {
                0 => 0x00,
                1 => 0x01,
                2 => 0xFF,
                3 => 0xA5,
                4 => 0x5A,
                _ => Chance.Next(256),
            }
        );
}
