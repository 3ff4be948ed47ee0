using System.Management.Automation.Host;
using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Commands;

// What a cmdlet says to the user: questions, progress and verbose frames.
public abstract partial class FluidCmdlet
{
    private const int ProgressId = 0x464C;
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private (string Activity, TimeSpan At)? _progress;
    private HostRelay? _relay;
    private bool? _isVerbose;
    private bool _yesToAll;
    private bool _noToAll;

    private protected bool IsVerbose =>
        _isVerbose ??= MyInvocation.BoundParameters.TryGetValue("Verbose", out var bound)
            ? LanguagePrimitives.IsTrue(bound)
            : Preference("VerbosePreference", ActionPreference.SilentlyContinue) != ActionPreference.SilentlyContinue;

    /// <summary>
    /// Whether a change may go ahead. One with a <paramref name="danger"/> asks first, unless -Confirm has answered.
    /// </summary>
    private protected bool Approve(string target, string action, string? danger = null)
    {
        try
        {
            if (danger is null)
            {
                return ShouldProcess(target, action);
            }

            // Below High, ShouldProcess itself asks; at None the user wants no questions.
            var question = $"{action} on {target}? {danger}";
            return ShouldProcess(
                    $"Performing the operation \"{action}\" on target \"{target}\". {danger}",
                    question,
                    "Confirm"
                )
                && (
                    IsBound("Confirm")
                    || Preference("ConfirmPreference", ConfirmImpact.High) != ConfirmImpact.High
                    || ShouldContinue(question, "Confirm", ref _yesToAll, ref _noToAll)
                );
        }
        catch (Exception error) when (error is PSInvalidOperationException or HostException or NotImplementedException)
        {
            throw new FluidException(
                FluidError.InvalidArgument,
                $"\"{action}\" asks first, and nobody can be asked here, so nothing was sent. "
                    + $"{danger}{(danger is null ? "" : " ")}Add -Confirm:$false to go ahead.",
                error
            );
        }
    }

    /// <summary>Whether -WhatIf is in force, from the command line or from a script around it.</summary>
    private protected bool IsWhatIf =>
        MyInvocation.BoundParameters.TryGetValue("WhatIf", out var bound)
            ? LanguagePrimitives.IsTrue(bound)
            : LanguagePrimitives.IsTrue(GetVariableValue("WhatIfPreference"));

    /// <summary>Runs work that may take long on another thread, so that a paused console cannot hold it up.</summary>
    private protected void RunAside(Action work)
    {
        using var awake = StayAwake.Begin();
        using var relayed = new Undo(() => _relay = null);
        (_relay = new HostRelay()).Run(work, _stop.Cancel);
    }

    /// <summary>Writes to the host or to a stream, also from work that runs aside.</summary>
    private protected void Say(Action write)
    {
        if (_relay is { } relay)
        {
            relay.Post(write);
        }
        else
        {
            write();
        }
    }

    /// <summary>A warning may quote a file or its name, so control characters are spelled out.</summary>
    private protected new void WriteWarning(string text) => base.WriteWarning(Printable.Of(text));

    private protected void Warn(FluidDevice device, string warning) =>
        Say(() => WriteWarning($"{device.Name}: {warning}"));

    /// <summary>Tells of what has failed in the background, such as a stop that went on after Ctrl+C.</summary>
    private protected void WriteNotices()
    {
        foreach (var notice in Notices.Take())
        {
            WriteWarning(notice);
        }
    }

    /// <summary>The terms of a wait on this thread, with a progress bar if it is a long one.</summary>
    private protected WaitOptions WaitFor(FluidDevice device, Duration? timeout = null, bool noWait = false) =>
        new()
        {
            NoWait = noWait,
            Timeout = timeout is null
                ? null
                : Require.Range(
                    timeout.ToTimeSpan("Timeout"),
                    TimeSpan.FromMilliseconds(1),
                    Durations.Longest,
                    "Timeout"
                ),
            Progress = wait =>
            {
                if (Durations.Max(wait.Elapsed, wait.Expected ?? TimeSpan.Zero) >= TimeSpan.FromSeconds(1))
                {
                    ShowProgress(
                        device.Name,
                        wait.Status,
                        wait.Elapsed.TotalSeconds / wait.Expected?.TotalSeconds,
                        wait.Expected - wait.Elapsed
                    );
                }
            },
        };

    /// <summary>
    /// Updates the progress bar a few times a second at most. It never throws: after Ctrl+C it cancels, so that the
    /// device is halted first.
    /// </summary>
    /// <param name="fraction">From 0 to 1, where that is known.</param>
    private protected void ShowProgress(string activity, string status, double? fraction = null, TimeSpan? left = null)
    {
        var now = Clock.System.Now;
        if (now - _progress?.At < ProgressInterval)
        {
            return;
        }

        _progress = (activity, now);
        var record = new ProgressRecord(ProgressId, activity, status)
        {
            PercentComplete = fraction >= 0 ? (int)Math.Min(99, fraction.Value * 100) : -1,
            SecondsRemaining = left > TimeSpan.Zero ? (int)Math.Ceiling(left.Value.TotalSeconds) : -1,
        };
        if (_relay is { } relay)
        {
            relay.PostProgress(() => Show(record));
        }
        else
        {
            Show(record);
        }
    }

    private void Show(ProgressRecord record)
    {
        try
        {
            WriteProgress(record);
        }
        catch (PipelineStoppedException)
        {
            _stop.Cancel();
        }
    }

    private protected void CompleteProgress()
    {
        if (_progress is { } shown)
        {
            _progress = null;
            WriteProgress(
                new ProgressRecord(ProgressId, shown.Activity, "Done") { RecordType = ProgressRecordType.Completed }
            );
        }
    }

    private protected void WriteFrames(FluidDevice device, long since)
    {
        if (IsVerbose)
        {
            WriteFrames(device.Link.Trace.Last(device.Link.Trace.Total - since));
        }
    }

    private protected void WriteFrames(IEnumerable<TraceEntry> frames)
    {
        foreach (var frame in frames)
        {
            WriteVerbose($"{frame.Device}: {frame.Direction.ToString().ToLowerInvariant()} {frame.Text}");
        }
    }

    private T Preference<T>(string name, T usual)
        where T : struct =>
        GetVariableValue(name) is { } value
            ? value as T? ?? (LanguagePrimitives.TryConvertTo(value, out T set) ? set : usual)
            : usual;
}
