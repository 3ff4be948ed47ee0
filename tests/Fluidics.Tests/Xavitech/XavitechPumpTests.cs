using Fluidics.Simulation;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;
using static Fluidics.Tests.Xavitech.PumpManualTests;

namespace Fluidics.Tests.Xavitech;

public sealed class XavitechPumpTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.Xavitech);

    private SimulatedXavitechPump Unit => _bench.Unit<SimulatedXavitechPump>();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(false, 221, "35.0", "Three bytes")]
    [InlineData(true, 221, "35.0", "One byte")]
    [InlineData(false, 66, "code 66", "Three bytes")]
    [InlineData(true, 66, "code 66", "One byte")]
    [InlineData(true, 0, "code 0", "One byte")]
    public void Either_firmware_reply_connects(bool isOneByte, byte code, string firmware, string finding)
    {
        (Unit.SendsOneByteFirmware, Unit.FirmwareCode) = (isOneByte, code);
        var pump = Connect();

        Assert.Equal(firmware, pump.Firmware);
        Assert.StartsWith(finding, Inspect(pump)["Firmware reply"].Detail);
        Assert.Equal(0, Unit.WriteCount);
    }

    [Theory]
    [InlineData(7, null)]
    [InlineData(0, "16777215")]
    [InlineData(7, "0xFFFFFF")]
    public void One_pump_of_several_is_reached_by_NetID_or_serial_number(int netId, string? serialNumber)
    {
        var second = (SimulatedXavitechPump)_bench.Simulator.AddDevice(7, "16777215");
        var pump = _bench.Connect<XavitechPump>(options =>
            (options.Address, options.SerialNumber) = (netId, serialNumber)
        );

        pump.StartPumping();

        Assert.Equal((false, true), (Unit.IsPumping, second.IsPumping));
        Assert.Equal(serialNumber is null ? null : "16777215", pump.SerialNumber);
    }

    [Fact]
    public void The_general_call_to_several_pumps_is_a_bad_reply()
    {
        _bench.Simulator.AddDevice(7);
        Assert.Contains("only one device answers", Fails(FluidError.BadReply, () => Connect()).Message);
    }

    [Theory]
    [InlineData(256, null, FluidError.InvalidArgument)]
    [InlineData(0, "16777216", FluidError.InvalidArgument)]
    [InlineData(0, "P200", FluidError.InvalidArgument)]
    [InlineData(3, null, FluidError.NoReply)]
    [InlineData(0, "42", FluidError.NoReply)]
    public void A_wrong_address_does_not_connect(int netId, string? serialNumber, FluidError error) =>
        Fails(error, () =>
            _bench.Connect<XavitechPump>(options => (options.Address, options.SerialNumber) = (netId, serialNumber))
        );

    [Theory]
    [InlineData(XavitechMemory.Ram)]
    [InlineData(XavitechMemory.Eeprom)]
    public void Every_length_from_1_to_64_is_written_and_read(XavitechMemory memory)
    {
        var pump = Connect();
        for (var count = 1; count <= 64; count++)
        {
            byte[] data = [.. Enumerable.Range(count, count).Select(value => (byte)(value * 7))];
            Assert.Equal("A5", pump.Write(memory, 16384 - count, data).Reply.ToString());
            Assert.Equal(data, Unit.Peek(memory, 16384 - count, count));
            Assert.Equal(data, pump.Read(memory, 16384 - count, count).Data);
            Assert.False(Unit.IsEepromUnlocked);
        }
    }

    [Fact]
    public void Only_a_stored_max_current_outlasts_a_restart()
    {
        var pump = Connect();
        pump.SetMaxCurrent(100, persist: true);
        pump.SetMaxCurrent(50);
        Assert.Equal((50, 100), (Unit.MaxCurrent, Unit.StoredMaxCurrent));

        pump.Restart();

        Assert.Equal("Max current 100, stroke delay 1000", pump.GetSummary().Summary);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void A_restart_takes_either_reading_and_starts_or_stops_nothing(bool answers, bool runs)
    {
        (Unit.AnswersReset, Unit.RunsAtPowerOn) = (answers, runs);
        var pump = Connect();

        pump.Restart();

        Assert.Equal((1, 0, runs), (Unit.ResetCount, Unit.WriteCount, Unit.IsPumping));
        Assert.Contains("may start pumping", pump.RestartNotice);
    }

    [Fact]
    public void A_lost_reset_is_noticed_by_the_max_current_and_not_resent()
    {
        var pump = Connect();
        pump.SetMaxCurrent(50);
        _bench.Inject(SimulatorFault.LostRequest);

        Fails(FluidError.VerifyFailed, () => pump.Restart());

        Assert.Single(_bench.SentHex, Reset);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_start_after_a_stop_never_resets_by_itself(bool needsReset)
    {
        Unit.StartNeedsReset = needsReset;
        var pump = Connect();

        pump.Stop();
        pump.StartPumping();
        Assert.Equal([FirstStop, SecondStop, Start], _bench.SentHex);
        Assert.Equal(!needsReset, Unit.IsPumping);

        pump.Restart();
        pump.StartPumping();
        Assert.True(Unit.IsPumping);
    }

    [Theory]
    [InlineData(false, FluidError.DeviceRefused)]
    [InlineData(true, FluidError.VerifyFailed)]
    public void An_EEPROM_that_stayed_locked_is_an_error_in_either_reading(bool acknowledges, FluidError error)
    {
        Unit.AcknowledgesLockedWrites = acknowledges;
        var pump = Connect();
        OnRequest(Unlock, _bench.Simulator.PowerCycle);

        Fails(error, () => pump.SetMaxCurrent(100, persist: true));
        Assert.Equal(255, Unit.StoredMaxCurrent);
    }

    [Theory]
    [InlineData(SimulatorFault.Stall, FluidError.DeviceRefused)]
    [InlineData(SimulatorFault.LostRequest, FluidError.OutcomeUnknown)]
    [InlineData(SimulatorFault.Unplug, FluidError.ConnectionLost)]
    public void The_EEPROM_is_locked_again_after_a_failed_write(SimulatorFault fault, FluidError error)
    {
        var pump = Connect();
        _bench.Inject(fault, Store100, count: 3, delay: TimeSpan.Zero);

        Fails(error, () => pump.SetMaxCurrent(100, persist: true));

        Assert.False(Unit.IsEepromUnlocked);
    }

    [Fact]
    public void The_EEPROM_is_locked_again_after_a_cancellation()
    {
        var pump = Connect();
        using var cancel = new CancellationTokenSource();
        OnRequest(Unlock, cancel.Cancel);

        Assert.ThrowsAny<OperationCanceledException>(() => pump.SetMaxCurrent(100, persist: true, cancel.Token));

        Until(() => !Unit.IsEepromUnlocked);
        Assert.Equal(0, Unit.EepromWriteCount);
    }

    [Fact]
    public void A_lock_that_fails_is_reported_and_then_shown_by_the_inspection()
    {
        var pump = Connect();
        Assert.Equal(CheckResult.Pass, Inspect(pump)["EEPROM lock"].Result);
        _bench.Inject(SimulatorFault.LostRequest, Relock, count: 3);

        Assert.Contains(
            "may still be unlocked",
            Fails(FluidError.OutcomeUnknown, () => pump.SetMaxCurrent(100, persist: true)).Message
        );

        Assert.Equal(CheckResult.Warning, Inspect(pump)["EEPROM lock"].Result);
    }

    [Fact]
    public void A_cancelled_stop_is_finished()
    {
        var pump = Connect();
        pump.StartPumping();
        using var cancel = new CancellationTokenSource();
        _bench.Inject(SimulatorFault.LostRequest);
        OnRequest(FirstStop, cancel.Cancel);

        Assert.ThrowsAny<OperationCanceledException>(() => pump.StopPumping(cancel.Token));

        Until(() => _bench.SentHex.Contains(SecondStop));
        Assert.False(Unit.IsPumping);
    }

    [Fact]
    public void The_second_stop_frame_goes_out_even_if_the_first_is_not_answered()
    {
        var pump = _bench.Connect<XavitechPump>(options => options.StopTimeout = TimeSpan.Zero);
        _bench.Inject(SimulatorFault.LostReply, count: 3);

        Fails(FluidError.OutcomeUnknown, () => pump.Stop());

        Assert.Equal([FirstStop, FirstStop, FirstStop, SecondStop], _bench.SentHex);
    }

    [Fact]
    public void A_power_cut_between_the_stop_frames_does_not_leave_the_pump_running()
    {
        Unit.RunsAtPowerOn = true;
        var pump = Connect();
        _bench.Inject(SimulatorFault.PowerCut, SecondStop);

        pump.Stop();

        Assert.Equal([FirstStop, SecondStop, FirstStop, SecondStop], _bench.SentHex);
        Assert.False(Unit.IsPumping);
    }

    [Fact]
    public void A_whole_frame_goes_as_given_and_nothing_else()
    {
        var pump = Connect();

        Assert.Equal("5A", Fails(FluidError.DeviceRefused, () => pump.Send(Hex(Store100))).DeviceCode);
        Assert.Equal("DD", pump.Send(Hex(Firmware)).Data.ToString());
        Assert.Empty(pump.Send(Hex(Reset)).Reply);

        Assert.Equal([Store100, Firmware, Reset], _bench.SentHex);
    }

    [Fact]
    public void Bad_values_and_a_read_only_connection_send_nothing()
    {
        var pump = _bench.Connect<XavitechPump>(options => options.ReadOnly = true);

        Assert.All<Action>(
            [
                () => pump.SetMaxCurrent(0),
                () => pump.SetMaxCurrent(256),
                () => pump.SetStrokeDelay(-1),
                () => pump.SetStrokeDelay(65536),
                () => pump.Write(XavitechMemory.Eeprom, 0, []),
            ],
            change => Fails(FluidError.InvalidArgument, change)
        );
        Assert.All<Action>(
            [
                () => pump.StartPumping(),
                () => pump.SetMaxCurrent(9, persist: true),
                () => pump.Send(Hex(Reset)),
                () => pump.Send(Hex(Start)),
                () => pump.Restart(),
            ],
            change => Fails(FluidError.ReadOnly, change)
        );
        Assert.Empty(_bench.Sent);
    }

    [Fact]
    public void The_protocol_actions_run()
    {
        var pump = Connect();
        foreach (var (action, value) in new[] { ("strokedelay", "5000"), ("Start", ""), ("Stop", " ") })
        {
            pump.Link.Family.ParseAction(action, value, Labels.None).Run(pump, default);
        }

        Assert.Equal([Delay5000, ReadDelay, ReadDelay, Start, FirstStop, SecondStop], _bench.SentHex);
    }

    [Theory]
    [InlineData("Start", "2min")]
    [InlineData("StrokeDelay", "")]
    [InlineData("StrokeDelay", "1,5")]
    [InlineData("StrokeDelay", "65536")]
    public void A_bad_protocol_value_is_refused(string action, string value) =>
        Fails(FluidError.InvalidArgument, () =>
            DeviceFamily.Of(DeviceType.Xavitech).ParseAction(action, value, Labels.None)
        );

    private static Dictionary<string, (CheckResult Result, string Detail)> Inspect(XavitechPump pump) =>
        pump.Inspections().ToDictionary(inspection => inspection.Name, inspection => inspection.Run(default));

    private XavitechPump Connect() => _bench.Connect<XavitechPump>();

    private void OnRequest(string request, Action react) =>
        _bench.Simulator.Wire.Observer += (bytes, _) =>
        {
            if (ByteString.Hex(bytes) == request)
            {
                react();
            }
        };
}
