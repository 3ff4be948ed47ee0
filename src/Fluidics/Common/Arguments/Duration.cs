namespace Fluidics.Commands;

/// <summary>
/// A duration as it was given. The cmdlet reads it, so that a bad one gets our error and not PowerShell's guess.
/// </summary>
public sealed class Duration
{
    private readonly string _text;
    private readonly bool _hasLostUnit;

    internal Duration(string text, bool hasLostUnit = false) => (_text, _hasLostUnit) = (text, hasLostUnit);

    public override string ToString() => _text;

    internal TimeSpan ToTimeSpan(string what) =>
        _hasLostUnit
            ? throw Require.Invalid(
                $"{what} arrived as the number {_text}: in a variable or a table, "
                    + "PowerShell takes the s of 30s for a kind of number. Put it in quotes there, as in '30s'."
            )
            : Durations.Parse(_text, what);
}

/// <summary>Goes on every <see cref="Duration"/> parameter.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class DurationAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        var text = TypedText.Of(inputData);
        return new Duration(text, hasLostUnit: TypedText.Unwrap(inputData) is short && text.All(char.IsDigit));
    }
}
