using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Soak;

/// <summary>
/// Two MVP/4 units on one line. The second takes the reading in which only Q tells the status, and tells an error once.
/// </summary>
internal sealed class MvpStation : Station
{
    private readonly SimulatedMvp[] _units;
    private readonly Mvp[] _devices;
    private readonly WireProtocol _protocol;

    public MvpStation(Line line, WireProtocol protocol)
        : base(line)
    {
        _protocol = protocol;
        _units = line.Start<SimulatedMvp>(
            new SimulatorOptions(DeviceType.Mvp) { Addresses = [0, 1], Protocol = protocol },
            protocol == WireProtocol.Terminal ? BlindSpots.Terminal : null
        );
        (_units[1].OnlyQTellsStatus, _units[1].ErrorClearsWhenRead, _units[1].AnswersReset) = (true, true, false);
        _devices = Array.ConvertAll(_units, unit =>
            line.Connect<Mvp>(new ConnectionOptions(DeviceType.Mvp) { Address = unit.Address, Protocol = protocol })
        );
    }

    protected override bool IsWell => _units.All(unit => unit.IsInitialized);

    protected override void Operate()
    {
        var index = Chance.Next(2);
        var (unit, mvp) = (_units[index], _devices[index]);
        var (position, via, outputs, moves) = (Chance.Next(1, 9), Chance.Next(1, 9), Chance.Next(8), unit.MoveCount);
        switch (!unit.IsInitialized && Chance.Next(4) > 0 ? 0 : Chance.Next(100))
        {
            case < 3:
                Run(index, "Initialize", () => mvp.Initialize(), () => unit.IsInitialized && unit.Position == 1);
                break;
            case < 4:
                Run(index, "Restart", () => mvp.Restart(), () => !unit.IsInitialized);
                break;
            case < 8:
                Run(index, "Stop", () => mvp.Stop(), () => !unit.IsBusy);
                break;
            case < 18:
                Run(index, "SetOutputs", () => mvp.SetOutputs(outputs), () => unit.Outputs == outputs);
                break;
            case < 33:
                var command = $"h2400{via}M{Chance.Next(5, 900)}h2500{position}R";
                Run(
                    index,
                    "Invoke",
                    () => mvp.Invoke(command),
                    () => unit.Position == position && unit.MoveCount == moves + 2 && !unit.IsBusy
                );
                break;
            case < 40:
                var angle = Chance.Next(24) * 15;
                Run(
                    index,
                    "MoveToAngle",
                    () => mvp.MoveToAngle(angle),
                    () => unit.Angle == angle && unit.IsInitialized && !unit.IsBusy
                );
                break;
            case < 75:
                var direction = (MvpDirection)Chance.Next(3);
                Run(
                    index,
                    "MoveTo",
                    () => mvp.MoveTo(position, direction),
                    () => unit.Position == position && unit.IsInitialized && !unit.IsBusy
                );
                break;
            default:
                Read(
                    "GetStatus",
                    () =>
                        mvp.GetStatus() is var status
                            ?
                            [
                                status.IsBusy,
                                status.IsInitialized,
                                status.Position,
                                status.Angle,
                                status.Outputs,
                                status.ValveType,
                            ]
                            : [],
                    () =>
                        [
                            unit.IsBusy,
                            unit.IsInitialized,
                            unit.IsInitialized ? unit.Position : null,
                            unit.IsInitialized ? unit.Angle : 0,
                            unit.Outputs,
                            unit.ValveType,
                        ]
                );
                break;
        }
    }

    private void Run(int index, string name, Action run, Func<bool> isDone)
    {
        var (unit, other) = (_units[index], _units[1 - index]);
        var (runs, othersRuns) = (unit.RunCount, other.RunCount);
        Make(
            new Change(name, run, isDone)
            {
                Runs = () => unit.RunCount,
                IsHarmless = () => other.RunCount == othersRuns,

                // A command string ends in R, ETX and the checksum. Each power cut on one explains one more start.
                Unseen = verdict =>
                    verdict == Verdict.RanTwice
                    && _protocol == WireProtocol.Standard
                    && name != "Restart"
                    && unit.RunCount - runs <= 1 + Struck(SimulatorFault.PowerCut, request => request[^3] == 'R')
                        ? Verdict.UnseenPowerCut
                        : null,
            }
        );
    }
}
