using Fluidics.Fluidra;
using Fluidics.Modbus;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

/// <summary>The simulator is as strict as the manual.</summary>
public sealed class SimulatedAmpvTests : IDisposable
{
    private readonly AmpvBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("0B 05 02 11 FF 00", "0B 85 01")]
    [InlineData("0B 06 00 24 00 1E", "0B 86 01")]
    [InlineData("0B 11", "0B 91 01")]
    [InlineData("0B 03 00 0C 00 02", "0B 83 02")]
    [InlineData("0B 03 00 10 00 04", "0B 83 02")]
    [InlineData("0B 03 00 22 00 01", "0B 83 02")]
    [InlineData("0B 03 00 30 00 14", "0B 83 02")]
    [InlineData("0B 04 00 00 00 08", "0B 84 02")]
    [InlineData("0B 10 00 09 00 01 02 00 01", "0B 90 02")]
    [InlineData("0B 03 00 00 00 00", "0B 83 03")]
    [InlineData("0B 0F 02 10 00 09 01 01", "0B 8F 03")]
    [InlineData("00 0F 02 11 00 01 01 01", null)]
    [InlineData("0C 0F 02 11 00 01 01 01", null)]
    public void What_the_manual_lacks_is_refused_or_ignored(string request, string? reply)
    {
        var before = _bench.Unit.Look(() => _bench.Unit.Fingerprint);
        Assert.Equal(reply is null ? [] : AmpvScript.Frame(reply), _bench.Line.Raw(AmpvScript.Frame(request)));
        Assert.Equal(before, _bench.Unit.Look(() => _bench.Unit.Fingerprint));
    }

    [Theory]
    [InlineData(9, AmpvMode.Waste)]
    [InlineData(10, AmpvMode.Filtration)]
    public void Waste_needs_its_confirmation_within_ten_seconds(int gap, AmpvMode end)
    {
        _bench.Line.RawHex(AskWaste);
        _bench.Pass(gap);
        _bench.Line.RawHex(ConfirmWaste);
        _bench.Pass(10);
        Assert.Equal(end, _bench.Unit.Mode);
    }

    [Theory]
    [InlineData("0B 0F 02 15 00 02 01 03")]
    [InlineData("0B 10 00 21 00 01 02 00 60")]
    [InlineData("0B 0F 02 16 00 01 01 01")]
    public void Waste_in_one_frame_is_not_understood(string request)
    {
        _bench.Line.Raw(AmpvScript.Frame(request));
        _bench.Pass(10);
        Assert.Equal(AmpvMode.Filtration, _bench.Unit.Mode);
    }

    [Fact]
    public void Only_Filtration_leads_to_other_modes()
    {
        _bench.Valve.SetMode(AmpvMode.Closed);
        _bench.Line.RawHex("0B 0F 02 13 00 01 01 01 EB 09");
        _bench.Pass(20);
        Assert.Equal(AmpvMode.Closed, _bench.Unit.Mode);
    }

    [Fact]
    public void The_watchdog_rests_after_power_on_and_is_fed_by_frames_for_other_units()
    {
        _bench.Valve.Configure(new() { WatchdogTime = Seconds(5) });
        _bench.Line.Simulator.PowerCycle();
        _bench.Pass(29);
        for (var i = 0; i < 10; i++)
        {
            _bench.Line.Raw(AmpvScript.Frame("0C 04 00 00 00 01"));
            _bench.Pass(4);
        }

        Assert.Equal(0, _bench.Unit.WatchdogCount);
        _bench.Pass(7);
        Assert.Equal((1, AmpvMode.Closed), (_bench.Unit.WatchdogCount, _bench.Unit.Mode));
    }

    [Fact]
    public void The_pressure_switch_washes_until_its_daily_limit()
    {
        _bench.Valve.Configure(new() { MaxBackwashesPerDay = 3 });
        _bench.Unit.TripPressureSwitch(Seconds(6));
        _bench.Unit.PressBackwashButton();
        for (var i = 0; i < 4; i++)
        {
            _bench.Pass(60);
            _bench.Unit.TripPressureSwitch(Seconds(7));
        }

        Assert.True(
            _bench.Valve.GetCounters()
                is { PressureSwitchTrips: 4, ButtonBackwashes: 1, Backwashes: 4, TooManyBackwashesErrors: 1 }
        );
        Assert.True(_bench.Valve.GetStatus() is { HasError: true, Alarms: AmpvAlarms.TooManyBackwashes });
    }

    [Fact]
    public void The_valve_washes_by_itself_after_its_days_and_counts_the_hours()
    {
        _bench.Valve.Configure(new() { MaxDaysBetweenWashes = 2 });
        _bench.Pass(53.5 * 3600);
        var status = _bench.Valve.GetStatus();
        Assert.Equal(
            (1, 5, 43, 53),
            (
                _bench.Unit.RunCount(AmpvMode.Backwash),
                status.HoursSinceBackwash,
                status.HoursToBackwash,
                status.HoursSinceWaste
            )
        );
    }

    [Fact]
    public void Discrete_inputs_are_the_bits_of_the_input_registers()
    {
        _bench.Unit.RaiseAlarm(AmpvAlarms.MotorOverload);
        Assert.Equal(
            [0x000, 0x007, 0x008, 0x01C, 0x021, 0x02A],
            _bench
                .Valve.ReadRegisters(ModbusTable.Discrete, 0, 0x30)
                .Where(bit => bit.Value == 1)
                .Select(bit => bit.Register)
        );
    }
}
