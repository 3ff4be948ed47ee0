namespace Fluidics.Commands;

/// <summary>
/// A value as it was typed, like the cell of a sheet. PowerShell itself would read <c>1.5uL</c> as 2.
/// </summary>
public sealed class CellValue
{
    private readonly string _text;

    internal CellValue(string text) => _text = text;

    public override string ToString() => _text;
}

/// <summary>Goes on every <see cref="CellValue"/> parameter.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class CellValueAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        new CellValue(TypedText.AsTyped(inputData));
}
