using System.Collections.ObjectModel;
using System.Management.Automation;
using System.Reflection;

namespace Fluidics.HelpTool;

/// <summary>
/// What a cmdlet's attributes declare. They are read as data, because the PowerShell reference assembly has no code.
/// </summary>
internal sealed class CompiledCmdlet
{
    public const string OnlySet = "__AllParameterSets";

    private CompiledCmdlet(Type type, CustomAttributeData cmdlet)
    {
        Name = string.Join('-', Arguments(cmdlet));
        DefaultSet = Named<string>(cmdlet, "DefaultParameterSetName");
        Aliases = [.. Attributes<AliasAttribute>(type).SelectMany(Arguments)];
        Outputs =
        [
            .. Attributes<OutputTypeAttribute>(type)
                .SelectMany(Values)
                .Distinct()
                .Select(output => (output.ToString()!, PropertiesOf(output as Type))),
        ];
        foreach (var property in type.GetProperties().Where(property => Attributes<ParameterAttribute>(property).Any()))
        {
            Parameters[property.Name] = Describe(property);
        }

        if (Named<bool>(cmdlet, "SupportsShouldProcess"))
        {
            Parameters["WhatIf"] = Switch("wi");
            Parameters["Confirm"] = Switch("cf");
        }
    }

    public string Name { get; }

    public string? DefaultSet { get; }

    public string[] Aliases { get; }

    public (string Type, string[] Properties)[] Outputs { get; }

    public SortedDictionary<string, ParameterFacts> Parameters { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The parameter sets, the default one first.</summary>
    public IEnumerable<string> Sets =>
        Parameters
            .Values.SelectMany(facts => facts.ParameterSets)
            .Select(set => set.Name)
            .Prepend(DefaultSet)
            .OfType<string>()
            .Where(name => name != SetFacts.All)
            .Distinct()
            .DefaultIfEmpty(OnlySet);

    public static IEnumerable<CompiledCmdlet> In(string assembly) =>
        from type in Assembly.LoadFrom(assembly).GetExportedTypes()
        from cmdlet in Attributes<CmdletAttribute>(type)
        select new CompiledCmdlet(type, cmdlet);

    private static ParameterFacts Switch(string alias) =>
        new()
        {
            Type = typeof(SwitchParameter).FullName!,
            Aliases = [alias],
            ParameterSets = [new()],
        };

    private static ParameterFacts Describe(PropertyInfo property)
    {
        var uses = Attributes<ParameterAttribute>(property).ToList();
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        var element = type.GetElementType() ?? type;
        var allowed = Attributes<ValidateSetAttribute>(property).SelectMany(Arguments).ToList();
        return new ParameterFacts
        {
            Type = type.FullName!,
            SupportsWildcards = Attributes<SupportsWildcardsAttribute>(property).Any(),
            Aliases = [.. Attributes<AliasAttribute>(property).SelectMany(Arguments)],
            DontShow = uses.Any(use => Named<bool>(use, "DontShow")),
            AcceptedValues = allowed.Count == 0 && element.IsEnum ? [.. Enum.GetNames(element)] : allowed,
            HelpMessage = uses.Select(use => Named<string>(use, "HelpMessage"))
                .FirstOrDefault(message => message is not null)
                ?? "",
            ParameterSets = uses.ConvertAll(use => new SetFacts
            {
                Name = Named<string>(use, "ParameterSetName") is { } set and not OnlySet ? set : SetFacts.All,
                Position = Named<object>(use, "Position")?.ToString() ?? SetFacts.Named,
                IsRequired = Named<bool>(use, "Mandatory"),
                ValueFromPipeline = Named<bool>(use, "ValueFromPipeline"),
                ValueFromPipelineByPropertyName = Named<bool>(use, "ValueFromPipelineByPropertyName"),
                ValueFromRemainingArguments = Named<bool>(use, "ValueFromRemainingArguments"),
            }),
        };
    }

    private static IEnumerable<CustomAttributeData> Attributes<T>(MemberInfo member) =>
        member.CustomAttributes.Where(data => data.AttributeType == typeof(T));

    private static T? Named<T>(CustomAttributeData data, string name) =>
        data
            .NamedArguments.Where(argument => argument.MemberName == name)
            .Select(argument => (T?)argument.TypedValue.Value)
            .FirstOrDefault();

    private static string[] PropertiesOf(Type? type) =>
        type?.Namespace?.StartsWith("Fluidics", StringComparison.Ordinal) == true
            ? [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.Name)]
            : [];

    private static IEnumerable<string> Arguments(CustomAttributeData data) =>
        Values(data).Select(value => value.ToString()!);

    private static IEnumerable<object> Values(CustomAttributeData data) =>
        data
            .ConstructorArguments.SelectMany(argument =>
                argument.Value as ReadOnlyCollection<CustomAttributeTypedArgument> ?? new([argument])
            )
            .Select(argument => argument.Value!);
}
