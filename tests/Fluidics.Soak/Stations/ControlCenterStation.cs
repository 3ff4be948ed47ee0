using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Soak;

/// <summary>
/// A Control Center with its own valves, a Valve Hub and a pressure controller behind it, and its sequencer.
/// </summary>
internal sealed class ControlCenterStation : ElveflowStation
{
    private const string Controller = "48V200";
    private const string Hub = "V00001";

    private readonly SimulatedControlCenter _unit;
    private readonly ControlCenter _center;
    private readonly ValveHub _hub;

    public ControlCenterStation(Line line)
        : base(line)
    {
        _unit = line.Start<SimulatedControlCenter>(new SimulatorOptions(DeviceType.ControlCenter), BlindSpots.Elveflow)[
            0
        ];
        _center = line.Connect<ControlCenter>(new ConnectionOptions(DeviceType.ControlCenter));
        _hub = line.Connect<ValveHub>(new ConnectionOptions(DeviceType.ValveHub) { Via = _center, SerialNumber = Hub });
    }

    private double Millibar => _unit.GetModule(Controller).Millibar;

    private SimulatedValveHub HubUnit => _unit.GetModule(Hub).ValveHub!;

    protected override void Operate()
    {
        var (channel, millibar) = (Chance.Next(5), Chance.Next(200_000) / 100.0);
        switch (Chance.Next(100))
        {
            case < 1:
                Make(
                    new Change(
                        "Stop",
                        () => _center.Stop(),
                        () =>
                            Open(_unit) == 0
                            && Open(HubUnit) == 0
                            && Millibar == 0
                            && _unit.Channels.All(run => run.State == SequencerState.Stop)
                    )
                );
                break;
            case < 7:
                Upload(channel);
                break;
            case < 17 when Steps(channel).Length > 0 && !_center.Memory.IsPartial[channel]:
                Start(channel);
                break;
            case < 21:
                Make(
                    new Change(
                        "StopSequencer",
                        () => _center.StopSequencer(channel),
                        () => _unit.Channels[channel].State == SequencerState.Stop
                    )
                );
                break;
            case < 30:
                Read(
                    "GetSequencerStatus",
                    () =>
                        _center.GetSequencerStatus(channel) is var status
                            ? [status.State, status.StepCount, status.Name]
                            : [],
                    () => _unit.Channels[channel] is var run ? [run.State, run.StepCount, run.Name] : []
                );
                break;
            case < 33:
                Read(
                    "GetModules",
                    () => [Names(_center.GetModules().Select(module => module.SerialNumber))],
                    () => [Names(_unit.Modules.Select(module => module.SerialNumber))]
                );
                break;
            case < 43:
                Read("GetPressure", () => [_center.GetPressure(Controller).Millibar], () => [Millibar]);
                break;
            case < 55:
                Make(
                    new Change(
                        "SetPressure",
                        () => _center.SetPressure(Controller, millibar),
                        () => Millibar == millibar
                    )
                );
                break;
            case < 78:
                OperateValves(_hub, HubUnit, 16, "Routed ");
                break;
            default:
                OperateValves(_center, _unit, 4);
                break;
        }
    }

    private static string Names(IEnumerable<string> serialNumbers) =>
        string.Join(" ", serialNumbers.Order(StringComparer.Ordinal));

    private int[] Steps(int channel) =>
        _unit.Look(() => _unit.Engine.Channels[channel].Steps.Select(step => step.Integers[0]).ToArray());

    /// <summary>Grows when any other channel is given a step or is started.</summary>
    private long Others(int channel) =>
        _unit.Channels.Where(run => run.Channel != channel).Sum(run => run.AppendCount + run.StartCount);

    private void Upload(int channel)
    {
        // No step is like another or like a saved one, so one that is appended twice shows. Short programs end before a
        // lost reply is missed.
        var saved = _unit.Engine.Channels[channel].Saved.Steps.Select(step => step.Integers[0]).ToArray();
        var scale = Chance.Next(2) == 0 ? 1 : 100;
        int[] waits =
        [
            .. Enumerable
                .Range(0, Chance.Next(1, 6))
                .Select(step => ((step * 10) + Chance.Next(1, 9)) * scale)
                .Select(wait => saved.Contains(wait) ? wait + scale : wait),
        ];
        var (others, most) = (Others(channel), 0);
        var options = new SequencerUploadOptions
        {
            Force = true,
            Name = $"run{Chance.Next(1000)}",
            Save = Chance.Next(4) == 0,
        };
        Make(
            new Change(
                "SetProgram",
                () =>
                    _center.SetProgram(
                        channel,
                        waits.Select(wait => SequencerStep.ForWait(TimeSpan.FromMilliseconds(wait))),
                        options
                    ),
                () => Steps(channel).SequenceEqual(waits) && _unit.Channels[channel].Name == options.Name
            )
            {
                IsHarmless = () =>
                {
                    most = Steps(channel).CountBy(wait => wait).Select(copies => copies.Value).Append(most).Max();
                    return Others(channel) == others;
                },
                Runs = () => most,
            }
        );
    }

    private void Start(int channel)
    {
        var (others, starts, isStarted) = (Others(channel), _unit.Channels[channel].StartCount, false);
        var wasRunning = false;
        Make(
            new Change(
                "StartSequencer",
                () => isStarted = _center.StartSequencer(channel),
                () => isStarted ? _unit.Channels[channel].StartCount > starts : wasRunning
            )
            {
                IsHarmless = () =>
                {
                    wasRunning |= _unit.Channels[channel].State == SequencerState.Run;
                    return Others(channel) == others;
                },
                Runs = () => _unit.Channels[channel].StartCount,
            }
        );
    }
}
