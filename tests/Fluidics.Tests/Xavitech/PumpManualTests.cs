using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Xavitech;

/// <summary>
/// The driver and the simulator, each alone against the literal frames of the manual and of the maker's examples.
/// </summary>
public class PumpManualTests
{
    public const string Firmware = "00 00 00 00 C0 00 01 00 00 C1";
    public const string Unlock = "00 00 00 00 01 47 81 01 00 CA";
    public const string Relock = "00 00 00 00 01 47 81 00 00 C9";
    public const string Store100 = "00 00 00 00 40 09 81 64 00 2E";
    public const string Set100 = "00 00 00 00 01 65 81 64 00 4B";
    public const string ReadCurrent = "00 00 00 00 02 3A 01 00 00 3D";
    public const string ReadStored = "00 00 00 00 40 09 01 00 00 4A";
    public const string Reset = "00 00 00 00 80 00 01 00 00 81";
    public const string FirstStop = "00 00 00 00 00 7A 81 00 00 FB";
    public const string SecondStop = "00 00 00 00 00 25 81 00 00 A6";
    public const string Start = "00 00 00 00 00 7A 81 DC 00 D7";
    public const string Delay5000 = "00 00 00 00 01 7E 81 88 13 9B";
    public const string ReadDelay = "00 00 00 00 01 7E 01 00 00 80";

    private static readonly (string Request, string Reply)[] Tour =
    [
        (Firmware, "DD 00 DD"),
        (ReadCurrent, "FF 00 FF"),
        (Set100, "A5"),
        (ReadCurrent, "64 00 64"),
        (Delay5000, "A5"),
        (ReadDelay, "88 13 9B"),
        (ReadCurrent, "64 00 64"),
        (ReadStored, "FF 00 FF"),
        (ReadDelay, "88 13 9B"),
        (Unlock, "A5"),
        (Store100, "A5"),
        (Relock, "A5"),
        (ReadStored, "64 00 64"),
        (Set100, "A5"),
        (ReadCurrent, "64 00 64"),
        (ReadDelay, "88 13 9B"),
        (ReadCurrent, "64 00 64"),
        (Start, "A5"),
        (FirstStop, "A5"),
        (SecondStop, "A5"),
        (Reset, ""),
        (Firmware, "DD 00 DD"),
        (ReadCurrent, "64 00 64"),
        (ReadCurrent, "64 00 64"),
        (ReadStored, "64 00 64"),
    ];

    [Fact]
    public void The_driver_sends_every_frame_as_printed()
    {
        var port = Tour.Aggregate(new ScriptedPort(), (script, step) => script.ExpectHex(step.Request, step.Reply));
        using var pump = port.Connect<XavitechPump>(DeviceType.Xavitech);

        pump.SetMaxCurrent(100);
        pump.SetStrokeDelay(5000);
        var status = pump.GetStatus();
        pump.SetMaxCurrent(100, persist: true);
        pump.StartPumping();
        pump.StopPumping();
        pump.Restart();

        port.AssertDone();
        Assert.Equal(
            ("35.0", 100, 255, 5000),
            (status.Firmware, status.MaxCurrent, status.StoredMaxCurrent, status.StrokeDelay)
        );
    }

    [Fact]
    public void The_simulator_answers_every_frame_as_printed()
    {
        using var bench = new Bench(DeviceType.Xavitech);
        var unit = bench.Unit<SimulatedXavitechPump>();
        foreach (var (request, reply) in Tour)
        {
            Assert.Equal(reply, bench.RawHex(request));
            Assert.Equal(request == Start, unit.IsPumping);
            bench.Simulator.Advance(Ms(200));
        }

        Assert.Equal((1, 1), (unit.EepromWriteCount, unit.ResetCount));
    }

    [Theory]
    [InlineData(Store100, "5A")]
    [InlineData("00 00 00 00 00 7A 81 DC 00 D8", "5A")]
    [InlineData("00 00 00 00 02 3A 01 00 00 3E", "")]
    [InlineData("00 00 00 00 02 3A 01 3D", "")]
    [InlineData("00 00 00 00 00 7A C1 DC 00 17", "")]
    [InlineData("00 00 00 09 00 7A 81 DC 00 E0", "")]
    [InlineData("00 00 09 00 00 7A 81 DC 00 E0", "")]
    public void The_simulator_runs_nothing_that_is_locked_damaged_or_for_another_pump(string request, string reply)
    {
        using var bench = new Bench(DeviceType.Xavitech);
        Assert.Equal(reply, bench.RawHex(request));
        Assert.Equal(0, bench.Unit<SimulatedXavitechPump>().WriteCount);
        Assert.Equal("FF 00 FF", bench.RawHex(ReadCurrent));
    }

    [Fact]
    public void The_simulator_takes_frames_in_parts_and_back_to_back()
    {
        using var bench = new Bench(DeviceType.Xavitech);
        bench.Simulator.Wire.Write(Hex(Start)[..4], null, null);
        Assert.Equal("A5 FF 00 FF", ByteString.Hex(bench.Raw([.. Hex(Start)[4..], .. Hex(ReadCurrent)])));
    }
}
