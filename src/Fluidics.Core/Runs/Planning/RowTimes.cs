namespace Fluidics.Runs;

/// <summary>Works out when each row of a pass should be due, and finds the times that cannot be kept.</summary>
internal sealed class RowTimes(List<ProtocolProblem> problems)
{
    private ProtocolRow? _lastAbsolute;

    // The last row of this section that may take any time.
    private ProtocolRow? _openEnded;

    /// <summary>How long the rows so far should take.</summary>
    public TimeSpan PassTime { get; private set; }

    /// <summary>The section that the last row is in.</summary>
    public RunSection Section { get; private set; } = new("", TimeSpan.Zero);

    /// <summary>
    /// Whether every time counts from the start of the pass, with nothing in between that may take any time.
    /// </summary>
    public bool IsFixed { get; private set; } = true;

    /// <summary>When a row should be due, from the start of its pass, if every move takes its expected time.</summary>
    /// <param name="action">Null for a row with a problem.</param>
    public TimeSpan Add(ProtocolRow row, RowAction? action)
    {
        var due = (row.IsAbsolute ? Section.Origin : PassTime) + row.Time;
        Check(row, due);
        _lastAbsolute = row.IsAbsolute ? row : _lastAbsolute;
        PassTime = Durations.Min(Durations.Max(PassTime, due), Durations.Longest);
        if (action is SectionAction)
        {
            (Section, _lastAbsolute, _openEnded, IsFixed) = (new RunSection(row.Value, PassTime), null, null, false);
        }
        else if (action is { IsOpenEnded: true })
        {
            (_openEnded, IsFixed) = (row, false);
        }

        PassTime += action?.ExpectedTime ?? TimeSpan.Zero;
        return due;
    }

    private void Check(ProtocolRow row, TimeSpan due)
    {
        if (row.IsAbsolute && row.Time < _lastAbsolute?.Time)
        {
            Report(
                row,
                $"{row.At} is before the {_lastAbsolute!.At} of row {_lastAbsolute.Row}, "
                    + $"and rows run in order. Move the row, or write +{row.At} for a time after the row above."
                    + (row.Source == _lastAbsolute.Source ? "" : " After a Section row, times count from there."),
                ProtocolSeverity.Error
            );
        }
        else if (PassTime - due > ProtocolResult.LateAfter)
        {
            Report(
                row,
                $"The rows above should take until {Elapsed.Brief(PassTime - Section.Origin)}, so this one will start "
                    + $"about {Elapsed.Brief(PassTime - due)} late. Give a later time, or leave At empty.",
                ProtocolSeverity.Warning
            );
        }
        else if (due > Durations.Longest)
        {
            Report(
                row,
                $"The protocol would last longer than {Durations.Longest.Days} days. Check the units of its times.",
                ProtocolSeverity.Error
            );
        }
        else if (row.IsAbsolute && Interlocked.Exchange(ref _openEnded, null) is { } open)
        {
            Report(
                row,
                $"Row {open.Row} ({open.Action}) may take any time, and {row.At} does not count from its end. "
                    + $"To count from there, put a Section after it, or write +{row.At}.",
                ProtocolSeverity.Warning
            );
        }
    }

    private void Report(ProtocolRow row, string message, ProtocolSeverity severity) =>
        problems.Add(new ProtocolProblem(row, "At", message, severity));
}
