namespace Fluidics.Runs;

/// <summary>A row that changes nothing outside the run.</summary>
internal abstract class PassiveAction : RowAction
{
    public override bool IsHarmless => true;

    public override bool NeedsRecord => false;
}

/// <summary>Names the rows below it. Their times count from here.</summary>
internal sealed class SectionAction : PassiveAction
{
    public override void Run(RowRunner rows) => rows.Begin();
}

/// <summary>Holds the run for a time.</summary>
internal sealed class WaitAction(TimeSpan time) : PassiveAction
{
    private protected override TimeSpan FurtherTime => time;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        rows.Holds.HoldUntil(rows.Carried?.End ?? rows.Clock.Now + time);
    }
}

/// <summary>Holds the run until a person answers.</summary>
internal sealed class PromptAction(string text, TimeSpan? timeout) : PassiveAction
{
    public override bool IsOpenEnded => true;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        rows.Holds.HoldFor(new Awaited(rows.Holds.IsAnswered, () => "Nobody has answered", timeout) { Prompt = text });
    }
}
