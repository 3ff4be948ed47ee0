namespace Fluidics.Elveflow;

/// <summary>How one firmware wants steps written. The defaults are those of the manual's examples.</summary>
internal sealed record StepDialect
{
    /// <summary>Whether S_A_C has the command before the serial number, as in the manual's table.</summary>
    public bool IsCommandFirst { get; init; }

    /// <summary>Whether the first valve is 1, and not 8 as in the manual's "VALVS correspondence table".</summary>
    public bool IsFirstLowestBit { get; init; }

    /// <summary>The Control Center's own serial number, if its VALVE counts from 0.</summary>
    public string? CountsFromZero { get; init; }

    /// <summary>Asks the device, by queries alone, for as much as the program needs.</summary>
    public static StepDialect Of(ControlCenter device, SequencerProgram program, CancellationToken cancel)
    {
        if (device.Valves.IsFirstTopBit is null && program.Steps.Any(step => step.Valve is { Count: > 0 }))
        {
            // Valves that are on may show the bit order.
            device.Valves.Read(cancel);
        }

        var own = device.SerialNumber!.ToUpperInvariant();
        var namesOwnValve = program.Steps.Any(step => step.Command == "VALVE" && step.SerialNumber == own);
        return new StepDialect
        {
            CountsFromZero = namesOwnValve && device.Valves.FirstChannel(cancel) == 0 ? own : null,
            IsFirstLowestBit = device.Valves.IsFirstTopBit == false,
            IsCommandFirst = device.Facts.IsCommandFirst == true,
        };
    }

    public int Register(SequencerStep step)
    {
        var valves = ValveSet.Of(step.Valve!, SequencerLimits.Valves);
        return (IsFirstLowestBit ? valves : valves.Mirror(SequencerLimits.Valves)).Bits;
    }

    public IEnumerable<string> Arguments(SequencerStep step) =>
        step is { Command: "VALVE", Argument: [var valve, var state] } && step.SerialNumber == CountsFromZero
            ? [Numbers.Format(Numbers.ParseInteger(valve, "Valve") - 1), state]
            : step.Argument!;
}
