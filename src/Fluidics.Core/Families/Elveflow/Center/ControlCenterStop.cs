using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// The stop of a Control Center. Valves and pressures are made safe at once, and again when the sequencers have been
/// stopped and can no longer undo it. One part's failure does not keep the others from being tried.
/// </summary>
internal sealed class ControlCenterStop(ControlCenter device)
{
    private const int Rounds = 4;

    private readonly List<FluidException> _failures = [];
    private readonly List<PressureOutlet> _vented = [];

    // The modules that can move something and were not made safe, each with the reason.
    private readonly List<string> _left = [];

    // How many parts in a row have not been answered.
    private int _silences;

    public void Halt(CancellationToken cancel)
    {
        _silences = 0;
        SendFirstFrames(cancel);
        _silences = 0;
        var running = HaltOnce(cancel);

        // A step of a channel that was still running may have started one that was stopped already.
        for (var round = 1; running is not null && round < Rounds; round++)
        {
            running = HaltOnce(cancel);
        }

        if (running is not null)
        {
            _failures.Insert(
                0,
                device.Link.Fail(
                    FluidError.VerifyFailed,
                    $"Channel {running} does not stay stopped: the channels may be starting each other. "
                        + $"Run Clear-SequencerProgram -Channel {running} -Force, then stop again."
                )
            );
        }

        device.WarnOfStop(
            _left.Count == 0
                ? null
                : $"These modules were not made safe, so see to them by hand: {string.Join("; ", _left)}."
        );
        ThrowFailures(_failures);
    }

    /// <summary>Waits until every pressure that the halt set to 0 reads so.</summary>
    public void AwaitRest(WaitOptions? wait, CancellationToken cancel)
    {
        List<FluidException> failures = [];
        foreach (var outlet in _vented)
        {
            try
            {
                device.Pressures.AwaitZero(outlet, wait, cancel);
            }
            catch (FluidException error) when (error.DeviceCode == "NC")
            {
                // A module that has gone has no power either.
            }
            catch (FluidException error) when (error.Error == FluidError.VerifyFailed)
            {
                failures.Add(error);
            }
        }

        ThrowFailures(failures);
    }

    // Valve Hubs come first.
    private static IEnumerable<ControlCenterModule> InOrder(IEnumerable<ControlCenterModule> modules) =>
        modules.OrderBy(module => module.ModuleType != ModuleType.ValveHub);

    private ValveWire WireOf(ControlCenterModule hub) => new(device, ValveHub.ValveCount, hub.SerialNumber);

    private void ThrowFailures(List<FluidException> failures)
    {
        if (failures is [var first, ..])
        {
            var reasons = string.Join(" ", failures.Select(failure => failure.Reason).Distinct().Take(10));
            throw first.At(device.Name, device.Port).Restate($"The stop is not confirmed for every part. {reasons}");
        }
    }

    /// <summary>
    /// Each frame goes once and nothing is read back, so that a running program is not left to run long. A silent
    /// module is passed over.
    /// </summary>
    private void SendFirstFrames(CancellationToken cancel)
    {
        try
        {
            if (device.SafeValves.IsEmpty)
            {
                device.TrySend(device.Valves.Wire.RegisterWrite(0), cancel, resends: 0);
            }
            else
            {
                device.Valves.WriteUnconfirmed(device.SafeValves, cancel);
            }

            var modules = device.Facts.Modules is [_, ..] known ? known : device.Modules.Walk([], cancel, resends: 0);
            foreach (var module in InOrder(modules).Where(module => module.IsAddressable))
            {
                var frames =
                    module.ModuleType == ModuleType.ValveHub
                        ? [WireOf(module).RegisterWrite(0)]
                        : PressureOutlet.Of(module).Select(device.Pressures.Vent).ToList();
                Try(() => frames.ForEach(frame => device.TrySend(frame, cancel, resends: 0)));
            }
        }
        catch (FluidException)
        {
            // All of it is sent again with care, and what fails then is reported.
        }
    }

    /// <returns>A channel that is not stopped afterwards, if there is one.</returns>
    private int? HaltOnce(CancellationToken cancel)
    {
        _failures.Clear();
        _vented.Clear();
        _left.Clear();
        foreach (var channel in SequencerLimits.AllChannels)
        {
            Try(() => device.Channels.SendStop(channel, cancel));
        }

        // The valves get their try whatever came before.
        _silences = Math.Min(_silences, 1);
        Try(() => device.HaltValves(cancel));
        HaltModules(cancel);

        SequencerState[] states = [];
        var sequencer = device.Sequencer;
        Try(() =>
            states = sequencer.Read(SequencerLimits.AllChannels, (_, token) => sequencer.ReadState(token), cancel)
        );
        return Array.FindIndex(states, state => state != SequencerState.Stop) is >= 0 and var running ? running : null;
    }

    // One damaged reply must neither leave a module out nor make one up. So the tree is walked twice, and a third
    // time if the two differ, and a module is named only if two walks list it.
    private void HaltModules(CancellationToken cancel)
    {
        var seen = new Dictionary<string, (string? Problem, int Walks)>();
        bool Differ() => seen.Values.Any(module => module.Walks == 1);
        for (var walk = 1; walk <= 2 || (walk == 3 && Differ()); walk++)
        {
            List<ControlCenterModule> modules = [];
            Try(() => modules = device.Modules.Walk(walk == 1 ? [] : _failures, cancel));
            foreach (var module in InOrder(modules))
            {
                seen[module.Title] = seen.TryGetValue(module.Title, out var before)
                    ? (before.Problem, before.Walks + 1)
                    : (HaltModule(module, cancel), 1);
            }
        }

        var left = seen.Where(module => module.Value is { Problem: not null, Walks: > 1 });
        _left.AddRange(left.Select(module => $"{module.Key}, {module.Value.Problem}"));
    }

    /// <returns>Why the module is not safe; null if it is, or cannot move anything.</returns>
    private string? HaltModule(ControlCenterModule module, CancellationToken cancel)
    {
        switch (module.ModuleType)
        {
            case ModuleType.SensorHub:
            case ModuleType.Hub when module.IsAddressable:
                return null;
            case var _ when !module.IsAddressable:
                return "whose serial number cannot be addressed";
            case ModuleType.RotaValve or ModuleType.Unknown:
                return "for which no stop command is known";
        }

        try
        {
            if (module.ModuleType == ModuleType.ValveHub)
            {
                CloseHub(module, cancel);
                return null;
            }

            var vented = PressureOutlet.Of(module).Count(outlet => Vent(outlet, cancel));
            return vented > 0 ? null : "which refuses every outlet";
        }
        catch (FluidException error) when (error.DeviceCode == "NC")
        {
            return "which is listed, but not connected";
        }
        catch (FluidException error)
            when (error.Error == FluidError.DeviceRefused && module.ModuleType == ModuleType.Ob1)
        {
            // The manual of the Control Center does not say that an OB1 takes PRESS.
            return $"which refuses PRESS with {error.DeviceCode}";
        }
        catch (FluidException error)
        {
            _failures.Add(error);
            return "which did not confirm its stop";
        }
    }

    /// <returns>False for an outlet that is not fitted.</returns>
    private bool Vent(PressureOutlet outlet, CancellationToken cancel)
    {
        try
        {
            device.Pressures.Write(outlet, 0, cancel);
            _vented.Add(outlet);
            return true;
        }
        catch (FluidException error) when (error.DeviceCode == "C0" && outlet.Ob1Index is not null)
        {
            return false;
        }
    }

    // Zero is the same in either bit order.
    private void CloseHub(ControlCenterModule hub, CancellationToken cancel)
    {
        var wire = WireOf(hub);
        for (var attempt = 0; attempt < 2; attempt++)
        {
            wire.WriteRegister(0, Effect.Setting, cancel);
            if (wire.ReadRegister("VALVS", cancel) == 0)
            {
                return;
            }
        }

        throw device.Link.Fail(
            FluidError.VerifyFailed,
            $"Valve Hub {hub.SerialNumber} accepted the write, but still has valves on. Cut its power."
        );
    }

    /// <summary>Runs one part of the stop, and keeps its failure.</summary>
    private void Try(Action part)
    {
        // With the Control Center silent, each further part would only cost its timeouts.
        if (_silences >= 2)
        {
            return;
        }

        try
        {
            part();
            _silences = 0;
        }
        catch (FluidException error)
        {
            _failures.Add(error);
            _silences += error.IsLineFault ? 1 : 0;
        }
    }
}
