using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Fluidics.HelpTool;

/// <summary>A parameter's yaml fence, in the order of PlatyPS schema 2024-05-01.</summary>
internal sealed class ParameterFacts
{
    private static readonly ISerializer Writer = new SerializerBuilder().WithNewLine("\n").DisableAliases().Build();
    private static readonly IDeserializer Reader = new DeserializerBuilder().Build();

    public string Type { get; set; } = "";

    /// <summary>The one key that is kept by hand.</summary>
    public string DefaultValue { get; set; } = "";

    public bool SupportsWildcards { get; set; }

    public List<string> Aliases { get; set; } = [];

    public List<SetFacts> ParameterSets { get; set; } = [];

    public bool DontShow { get; set; }

    public List<string> AcceptedValues { get; set; } = [];

    public string HelpMessage { get; set; } = "";

    [YamlIgnore]
    public bool IsSwitch => Type == "System.Management.Automation.SwitchParameter";

    [YamlIgnore]
    public string ShortType => Type[(Type.LastIndexOf('.') + 1)..];

    public static ParameterFacts Read(Section page, Section parameter)
    {
        try
        {
            return Reader.Deserialize<ParameterFacts?>(parameter.Fence("yaml")?.Lines.ToString() ?? "") ?? new();
        }
        catch (YamlException error)
        {
            throw new InvalidDataException(
                $"The yaml fence of {page.Title} {parameter.Title} cannot be read: {error.Message}",
                error
            );
        }
    }

    /// <summary>
    /// The parameters of one set as a syntax line shows them: positional, then required, then the rest.
    /// </summary>
    public static IEnumerable<(string Name, ParameterFacts Facts, SetFacts Use)> InSet(
        IEnumerable<KeyValuePair<string, ParameterFacts>> parameters,
        string set
    ) =>
        from parameter in parameters
        let use = parameter.Value.ParameterSets.Find(one => one.Name == set)
            ?? parameter.Value.ParameterSets.Find(one => one.Name == SetFacts.All)
        where use is not null && !parameter.Value.DontShow
        orderby use.Position == SetFacts.Named, use.Position, !use.IsRequired, parameter.Key is "WhatIf" or "Confirm"
        select (parameter.Key, parameter.Value, use);

    public string ToYaml() => Writer.Serialize(this).TrimEnd();
}

/// <summary>How a parameter is bound in one parameter set.</summary>
internal sealed class SetFacts
{
    public const string All = "(All)";
    public const string Named = "Named";

    public string Name { get; set; } = All;

    public string Position { get; set; } = Named;

    public bool IsRequired { get; set; }

    public bool ValueFromPipeline { get; set; }

    public bool ValueFromPipelineByPropertyName { get; set; }

    public bool ValueFromRemainingArguments { get; set; }
}
