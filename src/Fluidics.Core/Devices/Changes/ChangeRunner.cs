namespace Fluidics;

/// <summary>The one road by which a <see cref="Change"/> reaches a device. A new guard is written here, once.</summary>
internal static class ChangeRunner
{
    /// <summary>Makes a change that nobody is asked about.</summary>
    public static void Run(this Change change, FluidDevice device, CancellationToken cancel) =>
        Run(change, device, new ChangeSource(cancel));

    /// <summary>Guards the change, makes it, and notes what is now true.</summary>
    /// <returns>False if it was not approved, as under -WhatIf.</returns>
    public static bool Run(Change change, FluidDevice device, ChangeSource source)
    {
        Guard(change, device, source);
        var asked = new AskedChange(device.Link.Shared);
        if (!source.IsSafeState && !change.IsStop && !change.IsClosing)
        {
            ChangeGate.ThrowIfShut(device.Link);
        }

        var interlocks = source.IsSafeState ? null : device.Link.Shared.Interlocks;
        using var admitted = change.IsStop ? null : interlocks?.Admit(change, device, source.Cancel);
        if (!source.Approve(device, change))
        {
            return false;
        }

        foreach (var warning in change.Warnings(device, source.Cancel))
        {
            source.Warn(device, warning);
        }

        source.BeforeSending(device, change);
        if (interlocks is not null && change.IsStop)
        {
            StopPrelude.Begin(device, change)?.Finish(source.Cancel);
        }

        if (source.CanStall && !change.IsQuiet)
        {
            source.RunAside(() => Apply(change, device, source, asked));
        }
        else
        {
            Apply(change, device, source, asked);
        }

        return true;
    }

    /// <summary>
    /// Throws if the change may not be made, and sends nothing. A run calls this for each of its changes before its
    /// first row, which also gives it the parts that they need.
    /// </summary>
    public static void Guard(Change change, FluidDevice device, ChangeSource source)
    {
        device.Link.ThrowIfClosed();
        device.Link.ThrowIfReadOnly();
        source.Holder?.Take(device, change.PartsOf(device));
    }

    private static void Apply(Change change, FluidDevice device, ChangeSource source, AskedChange asked)
    {
        var shared = device.Link.Shared;
        using var bound = asked.Bind();
        using var pending = shared.Parts.Begin(change, source.Holder);
        change.Apply(device, source);
        pending.Confirm();

        // The user has taken the device in hand, and was told of the stop that failed.
        shared.Stops.Failure = null;
    }
}
