using Fluidics.Hamilton;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MvpCommand", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Command))]
[OutputType(typeof(MvpReply))]
public sealed class InvokeMvpCommandCommand : ActionCmdlet<Mvp>
{
    // Each broadcast that has been tried. It goes out once, however many of its units are named.
    private readonly Dictionary<(Bus Bus, int FirstUnit), MvpBroadcaster> _broadcasts = [];

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Command))]
    [AllowEmptyString]
    public string Command { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = nameof(ClearBuffer))]
    public SwitchParameter ClearBuffer { get; set; }

    [Parameter]
    [Choice]
    public MvpBroadcast? Broadcast { get; set; }

    [Parameter(ParameterSetName = nameof(Command))]
    public SwitchParameter SkipValidation { get; set; }

    [Parameter]
    public SwitchParameter NoWait { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        if (Command.Length == 0 && !ClearBuffer)
        {
            throw Require.Invalid(
                "Command is empty, which would clear the unit's command buffer. "
                    + "Check the variable; if that is meant, use -ClearBuffer."
            );
        }

        var (command, wait) = (MvpCommandString.Checked(Command, SkipValidation), WaitFor(device, Timeout, NoWait));
        var broadcast = Broadcast is { } group ? new MvpBroadcaster(device, group, command) : null;
        var audience = broadcast is null ? "" : $" to {broadcast.Audience}";
        MvpReply? reply = null;
        void Send(ChangeSource source) =>
            reply = broadcast is null ? device.Commander.Invoke(command, source) : SendOnce(broadcast, device, source);
        var description = ClearBuffer
            ? $"Send an empty string{audience}, which clears the command buffer"
            : $"Send {Command}{audience}";
        var call = new DriverCall(description, Send, command.Danger, ClearBuffer ? null : WarningFor(device, command))
        {
            MayVisit = MvpCommandChange.VisitsOf(command),
        };
        return new(call)
        {
            Wait = wait,
            IsQuery = command.Query is not null,
            Report = () => reply,
        };
    }

    // A connected unit that missed a broadcast is an error even if it was not named.
    private protected override void End()
    {
        foreach (var (unit, error) in _broadcasts.Values.SelectMany(broadcast => broadcast.Failures))
        {
            Try(() => throw error, unit);
        }
    }

    private string? WarningFor(Mvp device, MvpCommandString command)
    {
        string?[] warnings =
        [
            MvpCommandChange.WarningFor(device, command, hasProblems: !SkipValidation),
            !NoWait && Timeout is null && command.RunTime(MvpValveType.EightWay).IsEndless
                ? "This repeats for ever. Ctrl+C terminates it; -NoWait leaves it running."
                : null,
            !NoWait && Timeout is null && command.Effects.Halts && MvpRehearsal.IsOn(device.Link)
                ? MvpRehearsal.HaltNotice
                : null,
        ];
        return string.Join(" ", warnings.OfType<string>()) is [_, ..] text ? text : null;
    }

    private MvpReply SendOnce(MvpBroadcaster broadcast, Mvp device, ChangeSource source)
    {
        var key = (device.Link.Bus, broadcast.FirstAddress);
        if (_broadcasts.TryGetValue(key, out var sent))
        {
            return sent.Follow(device, source);
        }

        _broadcasts[key] = broadcast;
        return broadcast.Send(source);
    }
}
