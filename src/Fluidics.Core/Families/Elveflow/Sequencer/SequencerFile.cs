using Fluidics.Files;

namespace Fluidics.Elveflow;

/// <summary>
/// A list of steps as a PowerShell data file. The keys of a step are the parameters of New-SequencerStep.
/// </summary>
internal static class SequencerFile
{
    private const int Version = 1;

    public static IReadOnlyList<SequencerStep> Read(string path)
    {
        var problems = new DataProblems(path);
        var file = DataFile.Read(problems);
        problems.Version(file, Version);
        problems.Table(file, "Version", "Steps");
        var steps = ReadSteps(problems.Required(file, "Steps"), problems);
        problems.ThrowIfAny();
        return steps;
    }

    public static void Write(string path, IEnumerable<SequencerStep> steps) =>
        DataFile.Write(
            path,
            new DataTable { { "Version", Version }, { "Steps", ToData(steps) } },
            "A Control Center sequencer program, for Import-SequencerProgram. Steps count from 0."
        );

    /// <summary>
    /// The steps that could be read. Whether they fit together is for <see cref="SequencerProgram.Check"/>.
    /// </summary>
    public static IReadOnlyList<SequencerStep> ReadSteps(DataValue? list, DataProblems problems)
    {
        var items = DataProblems.Items(list);
        if (items.Count > SequencerLimits.Steps)
        {
            problems.Add(list!, SequencerLimits.TooManySteps().Reason);
            return [];
        }

        return [.. items.Select(item => ReadStep(item, problems)).OfType<SequencerStep>()];
    }

    public static DataList ToData(IEnumerable<SequencerStep> steps) =>
        new(
            steps.Select(step =>
            {
                var table = new DataTable();
                foreach (var (key, value) in StepFields.Of(step))
                {
                    table.Add(key, ToValue(value));
                }

                return table;
            })
        );

    private static DataValue? ToValue(object value) =>
        value switch
        {
            int number => (long?)number,
            double real => new DataScalar(Numbers.Format(real), DataKind.Number),
            IEnumerable<int> valves => new DataList(valves.Select(valve => ToValue(valve))),
            IReadOnlyList<string> texts => texts is [var only] ? ToValue(only) : new DataList(texts.Select(ToValue)),
            _ => (string)value,
        };

    private static SequencerStep? ReadStep(DataValue item, DataProblems problems)
    {
        var before = problems.Count;
        var fields = new StepFields();
        foreach (var entry in problems.Table(item, StepFields.Keys) ?? [])
        {
            if (entry.Value is not DataScalar { Kind: DataKind.Null })
            {
                fields.Set(entry.Key, [.. DataProblems.Items(entry.Value).Select(problems.Text).OfType<string>()]);
            }
        }

        return problems.Count == before ? problems.Try(item, fields.ToStep) : null;
    }
}
