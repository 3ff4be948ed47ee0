namespace Fluidics.Commands;

/// <summary>
/// A number, or a name for one, as it was given. The cmdlet reads it, because PowerShell would turn '1,5' into 15 and
/// 2.6 into 3.
/// </summary>
public sealed class Number
{
    private readonly string _text;

    internal Number(string text) => _text = text;

    public override string ToString() => _text;

    internal int ToInteger(string what) => Numbers.ParseInteger(_text, what);

    internal int ToInteger(int min, int max, string what) => Require.Range(ToInteger(what), min, max, what);

    internal double ToReal(string what) => Numbers.ParseReal(_text, what);
}

/// <summary>
/// Goes on every <see cref="Number"/> parameter. A $null becomes empty text, which is refused: it never means the
/// default.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NumberAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        new Number(TypedText.Of(inputData));
}

/// <summary>Goes on every parameter that is an array of <see cref="Number"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NumberListAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Array.ConvertAll(TypedText.Items(inputData), item => new Number(TypedText.Of(item)));
}
