namespace Fluidics.Commands;

/// <summary>
/// Goes on every parameter that is one value of an enum. PowerShell would add a list up bit by bit, so that On,Off is
/// On.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChoiceAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        TypedText.Of(inputData) switch
        {
            var text when text.Contains(',') => throw new ArgumentTransformationMetadataException(
                $"{Require.Quote(text)} is several values. Give one, and run the command again for the next."
            ),

            // By name, since PowerShell would go by number: a device's State of Lost is 1, and so is On.
            _ when TypedText.Unwrap(inputData) is Enum
                    || (inputData is PSObject remote && remote.TypeNames.Contains("Deserialized.System.Enum")) =>
                inputData!.ToString(),
            _ => inputData,
        };
}

/// <summary>
/// Goes on every parameter that is an array of an enum. Text with commas is a list, and $null never means all.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChoiceListAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        TypedText
            .Items(inputData)
            .SelectMany(item =>
                TypedText.Unwrap(item) switch
                {
                    null => throw new ArgumentTransformationMetadataException(
                        "It is $null. Check the variable, or leave the parameter out."
                    ),
                    string text => text.Split(',').Select(object (name) => name.Trim()),
                    _ => [item!],
                }
            )
            .ToArray();
}
