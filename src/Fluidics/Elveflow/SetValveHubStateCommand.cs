using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "ValveHubState", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Valve))]
[OutputType(typeof(ValveHubState))]
public sealed class SetValveHubStateCommand : ChangeCmdlet<ElveflowDevice>
{
    [Parameter(
        Mandatory = true,
        Position = 1,
        ValueFromPipelineByPropertyName = true,
        ParameterSetName = nameof(Valve)
    )]
    [AllowEmptyCollection]
    [NumberList]
    [ArgumentCompleter(typeof(LabelCompleter))]
    public Number[] Valve { get; set; } = [];

    [Parameter(
        Mandatory = true,
        Position = 2,
        ValueFromPipelineByPropertyName = true,
        ParameterSetName = nameof(Valve)
    )]
    [Choice]
    public ValveState State { get; set; }

    [Parameter(ParameterSetName = nameof(Valve))]
    public SwitchParameter Exclusive { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Register))]
    [Number]
    public Number? Register { get; set; }

    private protected override void Begin()
    {
        if (Exclusive && !IsBound(nameof(Valve)))
        {
            throw Require.Invalid(
                "With -Exclusive, each piped valve would close the one before it. Give them all at once with -Valve."
            );
        }
    }

    private protected override PlannedChange Plan(ElveflowDevice device)
    {
        // A module's Device is its Control Center, whose own valves would switch in its place.
        if (
            device is ControlCenter
            && Device
                ?.Select(item => item.BaseObject)
                .OfType<ControlCenterModule>()
                .FirstOrDefault(module => module.ModuleType == Elveflow.ModuleType.ValveHub)
                is { } hub
        )
        {
            throw Require.Invalid(
                $"Valve Hub {hub.SerialNumber} is given as a module, not as a device. "
                    + "Pipe it into Connect-FluidDevice first; for the Control Center's own valves, give its name."
            );
        }

        if (Register is not null)
        {
            var register = Register.ToInteger(0, device.Valves.All.Bits, nameof(Register));
            return new(WriteOf(register, device)) { Report = () => device.GetValves(Cancel) };
        }

        var (valves, state) = (ValveList.Read(Valve, device), Require.Defined(State, nameof(State)));
        return new(new ValveChange(valves, device.Valves.Count, state == ValveState.On, Exclusive))
        {
            Report = () =>
                valves is [var only]
                    ? [device.GetValve(only, Cancel)]
                    : device.GetValves(Cancel).Where(valve => valves.Contains(valve.Valve)).ToArray(),
        };
    }

    /// <summary>Interlocks judge a register by each set of valves that it may stand for.</summary>
    private DriverCall WriteOf(int register, ElveflowDevice device)
    {
        var (bank, isGuarded) = (device.Valves, device.Link.Shared.Interlocks is not null);
        if (isGuarded && bank.Readings(register).Length > 1)
        {
            // Valves that are on may show the bit order.
            bank.Read(Cancel);
        }

        var readings = bank.Readings(register);
        PartState[] states =
        [
            .. readings.SelectMany(open =>
                bank.All.Valves.Select(valve => ValveChange.StateOf(valve, open.Contains(valve)))
            ),
        ];
        var doubt =
            isGuarded && readings is [var one, var other]
                ? $", which opens {one} or else {other}: the bit order is not known yet"
                : "";
        return new DriverCall($"Write {register} to the valve register{doubt}", source =>
            device.SetRegister(register, source.Cancel)
        )
        {
            Sets = readings.Length == 1 ? states : null,
            MayVisit = states,
        };
    }
}
