namespace Fluidics.Commands;

/// <summary>A duration as it was given. The cmdlet reads it, so that a bad one gets our error and not PowerShell's guess.</summary>
public sealed class Duration
{
    private readonly string _text;

    internal Duration(string text) => _text = text;

    public override string ToString() => _text;

    internal TimeSpan ToTimeSpan(string what) => Durations.Parse(_text, what);
}

/// <summary>Goes on every <see cref="Duration"/> parameter.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class DurationAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) => new Duration(TypedText.Of(inputData));
}
