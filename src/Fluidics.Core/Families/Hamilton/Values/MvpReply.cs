namespace Fluidics.Hamilton;

/// <summary>What a unit said to a command string: at its end, if that was waited for.</summary>
public sealed class MvpReply
{
    internal MvpReply(string device, string command, MvpAnswer answer) =>
        (Device, Command, IsBusy, Error, Data) = (device, command, answer.IsBusy, answer.Error, answer.Data);

    public string Device { get; }

    public string Command { get; }

    public bool IsBusy { get; }

    public MvpError Error { get; }

    /// <summary>A query's answer; otherwise empty.</summary>
    public string Data { get; }
}
