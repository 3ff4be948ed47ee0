using Fluidics.Hamilton;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MvpCommand", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Command))]
[OutputType(typeof(MvpReply))]
public sealed class InvokeMvpCommandCommand : ActionCmdlet<Mvp>
{
    // Each broadcast that has been tried, and how it failed. It goes out once, however many of its units are named.
    private readonly Dictionary<(Bus Bus, int FirstUnit), FluidException?> _broadcasts = [];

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
        var audience = Broadcast is { } given ? " to " + device.CheckBroadcast(given, command) : "";
        MvpReply? reply = null;
        void Send() =>
            reply = Broadcast is { } group
                ? BroadcastOnce(device, group, command, wait)
                : device.Invoke(command, wait, Cancel);
        var description = ClearBuffer
            ? $"Send an empty string{audience}, which clears the command buffer"
            : $"Send {Command}{audience}";
        return new(description, Send, command.Danger, ClearBuffer ? null : WarningFor(device, command))
        {
            IsQuery = command.Query is not null,
            Report = () => reply,
        };
    }

    private string? WarningFor(Mvp device, MvpCommandString command)
    {
        string?[] warnings =
        [
            MvpCommandChange.WarningFor(device, command, hasProblems: !SkipValidation),
            !NoWait && Timeout is null && command.RunTime(MvpValveType.EightWay).IsEndless
                ? "This repeats for ever. Ctrl+C terminates it; -NoWait leaves it running."
                : null,
        ];
        return string.Join(" ", warnings.OfType<string>()) is [_, ..] text ? text : null;
    }

    private MvpReply BroadcastOnce(Mvp device, MvpBroadcast group, MvpCommandString command, WaitOptions wait)
    {
        var key = (device.Link.Bus, MvpFrames.FirstOf(device.Address!.Value, group));
        if (_broadcasts.TryGetValue(key, out var failure))
        {
            return failure is null
                ? device.FollowBroadcast(command, wait, Cancel)
                : throw new FluidException(
                    failure.Error,
                    $"The broadcast failed on {failure.Device} and is not sent again. "
                        + "Read this unit's state with Get-MvpStatus.",
                    failure
                );
        }

        try
        {
            _broadcasts[key] = null;
            return command.Kind == MvpStringKind.Terminate
                ? device.Broadcast(group, command, wait, Cancel)
                : BroadcastWhenReady(device, group, command, wait);
        }
        catch (FluidException error)
        {
            throw _broadcasts[key] = error.At(device.Name, device.Port);
        }
    }

    private MvpReply BroadcastWhenReady(Mvp device, MvpBroadcast group, MvpCommandString command, WaitOptions wait)
    {
        // A stop that comes while the neighbours are waited for keeps the broadcast from going out behind it.
        var cancel = Cancel;
        using var scope = device.Link.BeginWait(ref cancel);
        var neighbours = DeviceRegistry
            .All.OfType<Mvp>()
            .Where(other =>
                other.Link.Bus == device.Link.Bus
                && other.Address != device.Address
                && MvpFrames.FirstOf(other.Address!.Value, group) == MvpFrames.FirstOf(device.Address!.Value, group)
            );
        foreach (var neighbour in neighbours)
        {
            try
            {
                neighbour.MakeReadyForBroadcast(command, wait, cancel);
            }
            catch (FluidException error) when (error.Error == FluidError.NoReply)
            {
                // A unit that is off holds up no other. If it was named, its own turn reports it.
            }
        }

        return device.Broadcast(group, command, wait, cancel);
    }
}
