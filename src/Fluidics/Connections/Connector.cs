using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>Whether a connection is to a simulator made for it, and how time runs there.</summary>
internal readonly record struct Rehearsal(bool Simulate = false, double Speed = 1, bool VirtualTime = false);

/// <summary>Connects a device and lists it in this runspace.</summary>
internal static class Connector
{
    /// <summary>
    /// Asking again for the very same connection gives the one that is there, so that a script can be run twice.
    /// </summary>
    /// <param name="isWhatIf">Whether the script runs under -WhatIf, in which no stop may be sent either.</param>
    public static FluidDevice Connect(
        ConnectionOptions given,
        Rehearsal rehearsal,
        bool isWhatIf,
        CancellationToken cancel
    )
    {
        var options = DeviceFamily.Of(given.Type).Complete(given);
        options.StopOnExit &= !isWhatIf;
        var request = string.Join(
            "|",
            options.Type,
            options.Port,
            options.Via?.Name,
            options.Address,
            options.SerialNumber,
            options.BaudRate,
            options.Parity,
            options.StopBits,
            options.Protocol,
            options.Timeout,
            options.RetryCount,
            options.Silence,
            options.Echo,
            options.ReadOnly,
            options.TracePath,
            rehearsal
        );
        if (Existing(options, request) is { } existing)
        {
            existing.Link.EnsureVerified(cancel);
            existing.TakeStopTerms(options);
            return existing;
        }

        options.Name ??= DeviceRegistry.FreeName(options.Type);
        var simulator = Simulators.Provide(
            options,
            rehearsal.Simulate,
            rehearsal.Speed,
            rehearsal.VirtualTime,
            DeviceRegistry.Owner
        );
        try
        {
            var device = FluidDevice.Connect(options, cancel);
            DeviceRegistry.Add(device, request, hasDefaultName: given.Name is null, isWhatIf);
            return device;
        }
        finally
        {
            Simulators.Release(simulator);
        }
    }

    public static void CheckName(string? name)
    {
        if (name is not null && (name.Any(char.IsControl) || name.IndexOfAny(['*', '?']) >= 0))
        {
            throw Require.Invalid($"Name {Require.Quote(name)} cannot name a device. Leave out *, ? and line ends.");
        }
    }

    private static FluidDevice? Existing(ConnectionOptions options, string request)
    {
        // A unit that has taken another address since is not what is asked for, and nor is a simulator that has been
        // stopped.
        var same = DeviceRegistry
            .MadeFor(request)
            .Where(device => device.Address == options.Address && Simulators.Of(device)?.IsRunning != false);
        if (options.Name is not { } name)
        {
            return options.Port is null && options.Via is null ? null : same.FirstOrDefault();
        }

        CheckName(name);
        return DeviceRegistry.OwnNamed(name) is not { } holder ? null
            : same.Contains(holder) ? holder
            : throw Require.Invalid(
                $"The name {Require.Quote(name)} is taken by the {holder.Link.Family.Title} on {holder.Port}, "
                    + "connected in another way. Give another Name, or run Disconnect-FluidDevice on it first."
            );
    }
}
