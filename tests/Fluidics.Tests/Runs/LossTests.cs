using Fluidics.Elveflow;
using Fluidics.Runs;
using Fluidics.Simulation.Xavitech;
using Fluidics.Tests.Elveflow;

namespace Fluidics.Tests.Runs;

/// <summary>A run checks that what it has set still holds.</summary>
public sealed class LossTests : IDisposable
{
    private readonly Bench _pump = new(DeviceType.Xavitech);
    private readonly List<string> _warnings = [];
    private Bench? _other;
    private FluidDevice? _device;

    private bool IsPumping => _pump.Unit<SimulatedXavitechPump>().IsPumping;

    private bool WasStarted =>
        _pump.SentHex.Any(frame =>
            frame.StartsWith("00 00 00 00 00 7A 81", StringComparison.Ordinal) && frame[21..26] != "00 00"
        );

    public static TheoryData<DeviceType, WireProtocol?, string> Settings =>
        new()
        {
            { DeviceType.ValveHub, null, ",unit,On,1" },
            { DeviceType.ControlCenter, null, ",unit,On,2" },
            { DeviceType.ControlCenter, null, ",unit,Pressure,200" },
            { DeviceType.Mvp, WireProtocol.Standard, ",unit,Initialize,\n,unit,Position,1" },
            { DeviceType.Mvp, WireProtocol.Can, ",unit,Initialize,\n,unit,Position,3" },
            { DeviceType.Ampv, null, ",unit,Mode,Circulation" },
            { DeviceType.Xavitech, null, ",unit,StrokeDelay,300" },
        };

    public void Dispose()
    {
        _other?.Dispose();
        _pump.Dispose();
    }

    [Theory]
    [MemberData(nameof(Settings))]
    public void A_pump_is_not_started_after_a_device_has_restarted(DeviceType type, WireProtocol? protocol, string rows)
    {
        Connect(type, protocol);
        Run(rows + "\n+2s,pump,Start,");
        Assert.True(WasStarted);
        _pump.ForgetSent();

        var error = Fails(FluidError.VerifyFailed, () =>
            Run(rows + "\n+2s,pump,Start,", rows.Split('\n').Length + 1, _other!.Simulator.PowerCycle)
        );

        Assert.Equal(("unit", false, false), (error.Device, WasStarted, IsPumping));
    }

    [Fact]
    public void A_restart_in_a_long_wait_ends_the_run_long_before_its_next_row()
    {
        Connect(DeviceType.ValveHub);

        var error = Fails(FluidError.VerifyFailed, () =>
            Run(",unit,On,1\n,pump,Start,\n1min,pump,Stop,", 3, _other!.Simulator.PowerCycle)
        );

        Assert.Contains("Valve 1 is off", error.Message);
        Assert.False(IsPumping);
        Assert.InRange(_pump.Now.TotalSeconds, 5, 10);
    }

    [Theory]
    [InlineData("a change")]
    [InlineData("a direct call")]
    [InlineData("a sequencer")]
    public void What_was_changed_on_purpose_is_no_loss(string by)
    {
        var center = (ControlCenter)Connect(DeviceType.ControlCenter);
        center.SetProgram(0, [Steps.Wait(500), Steps.Only(3)]);
        Action close = by switch
        {
            "a change" => () => center.Do("Off 1"),
            "a direct call" => () => center.SetValves([1], ValveState.Off),
            _ => () => center.StartSequencer(0),
        };

        Run(",unit,On,1\n1min,pump,Start,", 2, close);

        Assert.Equal((ValveState.Off, true), (center.GetValve(1).State, IsPumping));
    }

    [Fact]
    public void A_change_of_another_valve_hides_no_loss()
    {
        var hub = Connect(DeviceType.ValveHub);

        Fails(FluidError.VerifyFailed, () => Run(",unit,On,1\n1s,pump,Start,", 2, () =>
            {
                _other!.Simulator.PowerCycle();
                hub.Do("On 2");
            }));
    }

    [Fact]
    public void A_device_that_is_away_for_a_moment_of_a_wait_is_only_a_warning()
    {
        Connect(DeviceType.ValveHub);

        Run(",unit,On,1\n1min,unit,Off,1", 2, () => _other!.Simulator.Wire.Unplug(Ms(15_000)));

        Assert.Contains("does not answer", Assert.Single(_warnings));
    }

    [Fact]
    public void A_device_that_stays_away_while_liquid_flows_ends_the_run()
    {
        Connect(DeviceType.ValveHub);

        Fails(FluidError.ConnectionLost, () =>
            Run(",unit,On,1\n,pump,Start,\n2min,pump,Stop,", 3, _other!.Simulator.Unplug)
        );

        Assert.False(IsPumping);
    }

    private FluidDevice Connect(DeviceType type, WireProtocol? protocol = null)
    {
        _other = new Bench(type, options => options.Protocol = protocol);
        return _device = _other.Connect<FluidDevice>();
    }

    private void Run(string rows, int afterRow = 0, Action? then = null)
    {
        var pump = _pump.Connect<FluidDevice>(options => options.Name = "pump");
        var sheet = ProtocolSheet.Parse("At,Device,Action,Value\n" + rows, "p.csv");
        var run = new ProtocolRun(RunPlan.For(sheet, [_device!, pump]), new RunOptions());
        run.Happened += news => _warnings.AddRange(news is RunWarned warned ? [warned.Message] : []);
        run.Execute(row => (row.Row == afterRow ? then : null)?.Invoke(), default);
    }
}
