namespace Fluidics.Runs;

/// <summary>The words of the Action column that belong to no device family.</summary>
internal static class RowWords
{
    public const string Select = nameof(Select);
    public const string Dose = nameof(Dose);
    public const string Wait = nameof(Wait);
    public const string Section = nameof(Section);
    public const string Prompt = nameof(Prompt);
    public const string Signal = nameof(Signal);
    public const string WaitFor = nameof(WaitFor);

    /// <summary>What a step with a script block shows as its action. No file can ask for one.</summary>
    public const string Script = nameof(Script);

    public static IReadOnlyList<string> All { get; } = [Select, Dose, Wait, Section, Prompt, Signal, WaitFor];

    public static bool NeedsNoDevice(string action) => action is Wait or Section or Prompt;

    public static bool TakesTimeout(string action) => action is Prompt or WaitFor;

    /// <summary>Whether the value is the user's own text, in which nothing is a date or a number.</summary>
    public static bool TakesText(string action) => action is Section or Prompt or Signal or WaitFor;
}
