namespace Fluidics.Commands;

/// <summary>
/// Goes on an array of strings that reach the wire: numbers among them become fixed-point text in any culture.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TextListAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        TypedText.Items(inputData).Select(TypedText.AsSpelled).ToArray();
}
