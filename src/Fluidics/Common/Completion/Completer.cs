using System.Collections;
using System.Management.Automation.Language;
using System.Text.RegularExpressions;

namespace Fluidics.Commands;

/// <summary>Completes a parameter from what is already known. It never touches a line.</summary>
internal abstract class Completer : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var typed = wordToComplete.Trim('\'', '"');
        return Candidates(commandName, fakeBoundParameters)
            .Where(candidate =>
                candidate.Value.Length > 0 && candidate.Value.StartsWith(typed, StringComparison.OrdinalIgnoreCase)
            )
            .GroupBy(candidate => candidate.Value, StringComparer.OrdinalIgnoreCase)
            .Select(same => new CompletionResult(
                Quote(same.Key),
                same.Key,
                CompletionResultType.ParameterValue,
                same.First().Hint
            ));
    }

    /// <summary>The connected devices that a cmdlet works on.</summary>
    protected static IEnumerable<FluidDevice> DevicesFor(string commandName)
    {
        var name = commandName.Substring(commandName.LastIndexOf('\\') + 1);
        var cmdlet = typeof(Completer)
            .Assembly.GetExportedTypes()
            .FirstOrDefault(type =>
                Attribute.GetCustomAttribute(type, typeof(CmdletAttribute)) is CmdletAttribute declared
                && name.Equals($"{declared.VerbName}-{declared.NounName}", StringComparison.OrdinalIgnoreCase)
            );
        while (cmdlet is { IsGenericType: false })
        {
            cmdlet = cmdlet.BaseType;
        }

        return DeviceRegistry.Visible.Where((cmdlet?.GetGenericArguments()[0] ?? typeof(FluidDevice)).IsInstanceOfType);
    }

    /// <summary>Those of them that the command line names so far, or all of them.</summary>
    protected static IEnumerable<FluidDevice> NamedDevices(string commandName, IDictionary bound) =>
        bound["Device"] is { } given
            ? DevicesFor(commandName)
                .Intersect(
                    TypedText
                        .Items(given)
                        .SelectMany(item =>
                            TypedText.Unwrap(item) is FluidDevice device
                                ? [device]
                                : DeviceLookup.Matching<FluidDevice>(TypedText.Of(item))
                        )
                )
            : DevicesFor(commandName);

    /// <summary>The values to offer, each with a few words about it.</summary>
    protected abstract IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound);

    // What starts with a digit could be read as a number, unless it is one.
    private static string Quote(string value) =>
        Regex.IsMatch(value, @"\A(?:[\p{L}/_][\w./:\\-]*|[0-9]+|[0-9]+[G-Zg-z][0-9]+)\z")
            ? value
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(value)}'";
}
