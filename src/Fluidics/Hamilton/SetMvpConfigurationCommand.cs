using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "MvpConfiguration", SupportsShouldProcess = true)]
[OutputType(typeof(MvpStatus))]
public sealed class SetMvpConfigurationCommand : ChangeCmdlet<Mvp>
{
    [Parameter]
    [ValidateNotNull]
    [Choice]
    public MvpValveType? ValveType { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Choice]
    public MvpState? Movement { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Choice]
    public MvpState? HFactor { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        string?[] changes =
        [
            ValveType is { } type ? $"the valve type to {Require.Defined(type, nameof(ValveType))}" : null,
            Movement is { } movement ? $"movement to {Require.Defined(movement, nameof(Movement))}" : null,
            HFactor is { } factor ? $"h factor commands to {Require.Defined(factor, nameof(HFactor))}" : null,
        ];
        return changes.Any(change => change is not null)
            ? new($"Set {string.Join(", ", changes.OfType<string>())}", () =>
                device.Configure(ValveType, Movement, HFactor, Cancel)
            )
            {
                Report = () => device.GetStatus(Cancel),
            }
            : throw Require.Invalid(
                "No setting was given. Give -ValveType, -Movement or -HFactor; Get-MvpStatus shows them."
            );
    }
}
