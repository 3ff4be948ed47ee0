namespace Fluidics.Elveflow;

/// <summary>The valves of a Control Center, and its pressure controllers.</summary>
internal sealed class ControlCenterParts : ValveParts
{
    public ControlCenterParts()
        : base(SequencerLimits.Valves) => Halted = [.. base.Halted, PressureChange.StateOf(null, 0)];

    public override Type Status => typeof(ControlCenterStatus);

    public override IReadOnlyList<PartState> Halted { get; }

    public override IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    ) =>
        [
            .. parts.All(HasOtherNames) ? [] : base.Read(device, parts, cancel),
            .. parts.Where(HasOtherNames).Select(part => ReadPressure((ControlCenter)device, part, cancel)),
        ];

    public override (string Action, string Value)? StepTo(PartState state) =>
        HasOtherNames(state.Part) ? ("Pressure", $"{SerialOf(state.Part)} {state.State}".Trim()) : base.StepTo(state);

    public override PartState? Paused(PartState state) =>
        HasOtherNames(state.Part) && state.IsFlowing ? PressureChange.StateOf(SerialOf(state.Part), 0) : null;

    /// <summary>
    /// A step may leave out the serial number of the only controller. Other parts have a space in theirs.
    /// </summary>
    public override bool HasOtherNames(string part) => !part.Contains(' ');

    public override bool IsSamePart(string one, string other) =>
        one == other
        || (HasOtherNames(one) && HasOtherNames(other) && (SerialOf(one) is null || SerialOf(other) is null));

    /// <summary>To an interlock, one pressure is as good as another.</summary>
    public override bool? Meets(PartState actual, PartState wanted) => actual.IsFlowing == wanted.IsFlowing;

    private static string? SerialOf(string part) => part == PressureChange.OnlyController ? null : part;

    /// <summary>Only the measured value can be read, which lags behind one that has just been set.</summary>
    private PartState ReadPressure(ControlCenter device, string part, CancellationToken cancel)
    {
        var serial = SerialOf(part) ?? device.Pressures.OnlyController(cancel);
        var measured = device.GetPressure(serial, cancel).Millibar;
        var isOn =
            Math.Abs(measured) > PressureChange.Rest
            || Find(device.Link.Shared.Parts.Known, serial) is { IsFlowing: true };
        return PartState.Switched(part, $"about {Numbers.Format(measured)} mbar", isOn);
    }
}
