namespace Fluidics.Elveflow;

/// <summary>One regulated pressure: a pressure controller, or one outlet of an OB1.</summary>
/// <param name="Ob1Index">0 to 3 on an OB1; null on a pressure controller.</param>
internal sealed record PressureOutlet(string SerialNumber, int? Ob1Index = null)
{
    private const int Ob1Outlets = 4;

    /// <summary>Those that a module may have. An OB1 refuses the ones that are not fitted.</summary>
    public static IEnumerable<PressureOutlet> Of(ControlCenterModule module) =>
        module.ModuleType switch
        {
            ModuleType.PressureController => [new(module.SerialNumber)],
            ModuleType.Ob1 => Enumerable
                .Range(0, Ob1Outlets)
                .Select(index => new PressureOutlet(module.SerialNumber, index)),
            _ => [],
        };

    public override string ToString() => Ob1Index is null ? SerialNumber : $"{SerialNumber} outlet {Ob1Index}";
}
