using Fluidics;
using Fluidics.Elveflow;
using Fluidics.Lines;
using Fluidics.Simulation.Elveflow;

[assembly: Register(typeof(ValveHubModel))]

namespace Fluidics.Simulation.Elveflow;

/// <summary>A simulated Advanced Valve Hub.</summary>
public sealed class SimulatedValveHub : SimulatedElveflowDevice
{
    internal SimulatedValveHub(SimulatedWire wire, string serialNumber, LineSettings? line = null)
        : base(wire, line ?? new LineSettings(230400), "VALVE_HUB_", serialNumber, "v01.03.01", ValveHub.ValveCount) { }

    public bool IsSuspended { get; private set; }

    internal override string Fingerprint => $"{base.Fingerprint}, suspended {IsSuspended}";

    private protected override ElveflowAnswer OutOfBounds { get; } = new("B0");

    private protected override string RegisterFormat => "D5";

    internal override void PowerUp()
    {
        base.PowerUp();
        IsSuspended = false;
    }

    internal override ElveflowAnswer? Execute(ElveflowCommand command) =>
        command switch
        {
            { Target: not null } or { Mark: "" } => base.Execute(command),
            { Name: "PINGA" } => ReadOnly(command, Register),
            { Name: "STOP_" } => Stop(command),
            { Name: "VALVE" or "VALVS", IsWrite: true } when IsSuspended => ElveflowAnswer.Paused,
            _ => base.Execute(command),
        };

    private ElveflowAnswer Stop(ElveflowCommand command)
    {
        if (command.Arguments.Length != (command.IsWrite ? 1 : 0))
        {
            return ElveflowAnswer.Impossible;
        }

        if (command.IsWrite)
        {
            if (command.Integer(0) is not (0 or 1))
            {
                return OutOfBounds;
            }

            IsSuspended = command.Integer(0) == 1;
            Open = IsSuspended ? default : Open;
        }

        return ElveflowAnswer.Ok(IsSuspended ? "01" : "00");
    }
}

internal sealed class ValveHubModel : SimulatorModel
{
    public override DeviceType Type => DeviceType.ValveHub;

    public override SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line) =>
        wire.Attach(new SimulatedValveHub(wire, unit.SerialNumber ?? "V00001", line));
}
