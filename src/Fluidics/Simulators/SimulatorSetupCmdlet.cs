using System.Collections;
using System.Reflection;
using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>The parameters that make a simulator misbehave, or follow another reading of its manual.</summary>
public abstract class SimulatorSetupCmdlet : FluidCmdlet
{
    private protected SimulatorSetupCmdlet() { }

    [Parameter]
    [ChoiceList]
    public SimulatorFault[]? Fault { get; set; }

    [Parameter]
    [Number]
    public Number? FaultRate { get; set; }

    [Parameter]
    [Number]
    public Number? FaultCount { get; set; }

    [Parameter]
    [Number]
    public Number? FaultSkip { get; set; }

    [Parameter]
    public string? FaultMatch { get; set; }

    [Parameter]
    [Duration]
    public Duration? FaultDelay { get; set; }

    [Parameter]
    [Number]
    public Number? Seed { get; set; }

    [Parameter]
    public IDictionary? Option { get; set; }

    private protected FaultRule? ReadFaultRule()
    {
        if (Fault is null && (FaultRate ?? FaultCount ?? FaultSkip ?? FaultMatch ?? (object?)FaultDelay) is null)
        {
            return null;
        }

        var rule = new FaultRule(Fault ?? [])
        {
            Rate = FaultRate?.ToReal(nameof(FaultRate)) ?? 1,
            Count = FaultCount?.ToInteger(nameof(FaultCount)) ?? int.MaxValue,
            Skip = FaultSkip?.ToInteger(nameof(FaultSkip)) ?? 0,
            Match = FaultMatch,
            Delay = FaultDelay?.ToTimeSpan(nameof(FaultDelay)),
            Seed = Seed?.ToInteger(nameof(Seed)) ?? 1,
        };
        rule.Validate();
        return rule;
    }

    /// <summary>Sets the named properties on every unit, once all of them have been checked.</summary>
    private protected void ApplyOptions(FluidSimulator simulator)
    {
        var settings = simulator
            .Devices.SelectMany(unit =>
                (Option?.Keys.Cast<object>() ?? []).Select(key => Setting(unit, key.ToString(), Option![key]))
            )
            .ToList();
        simulator.Wire.Locked(() => settings.ForEach(apply => apply()));
    }

    private static Action Setting(SimulatedDevice unit, string name, object? given)
    {
        var known = unit.GetType().GetProperties().Where(candidate => candidate.GetSetMethod() is not null).ToArray();
        var property = Array.Find(known, candidate => candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Require.Invalid(
                $"Option {Require.Quote(name)} is not known. "
                    + $"Give one of {string.Join(", ", known.Select(candidate => candidate.Name))}."
            );
        var value = Convert(given, property);
        return () =>
        {
            try
            {
                property.SetValue(unit, value);
            }
            catch (TargetInvocationException wrapped) when (wrapped.InnerException is FluidException error)
            {
                throw error;
            }
        };
    }

    private static object? Convert(object? given, PropertyInfo property)
    {
        var (type, text) = (
            Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType,
            TypedText.Of(given)
        );
        return given is null && type != property.PropertyType ? null
            : type == typeof(TimeSpan) ? Durations.Parse(text, property.Name)
            : type == typeof(int) ? Numbers.ParseInteger(text, property.Name)
            : type == typeof(double) ? Numbers.ParseReal(text, property.Name)
            : type == typeof(bool) && bool.TryParse(text, out var flag) ? flag
            : type != typeof(bool) && LanguagePrimitives.TryConvertTo(given, type, out var value) ? value
            : throw Require.Invalid(
                $"Option {property.Name} cannot be {Require.Quote(text)}. Give "
                    + $"{(type.IsEnum ? "one of " + string.Join(", ", Enum.GetNames(type)) : "a " + type.Name)}."
            );
    }
}
