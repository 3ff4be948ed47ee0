namespace Fluidics.Commands;

/// <summary>
/// A value as it was typed, like the cell of a sheet. PowerShell itself would read <c>1.5uL</c> as 2.
/// </summary>
public sealed class CellValue
{
    internal CellValue(object? given) => Given = given;

    /// <summary>What PowerShell has handed over.</summary>
    internal object? Given { get; }

    public override string ToString() => TypedText.AsTyped(Given);
}

/// <summary>Goes on every <see cref="CellValue"/> parameter.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class CellValueAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) => new CellValue(inputData);
}
