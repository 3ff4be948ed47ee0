using Fluidics.Lines;

namespace Fluidics.Elveflow;

public sealed partial class ControlCenter
{
    private const int StopRounds = 4;

    // The pressure controllers that the last stop set to 0.
    private string[] _vented = [];

    /// <summary>
    /// The sequencers come first, or they would undo the rest. One part's failure does not keep the others from being
    /// tried.
    /// </summary>
    internal override void Halt(CancellationToken cancel)
    {
        var failures = new List<FluidException>();
        var silent = 0;
        bool Try(Action part, bool isOwn = true)
        {
            // With the Control Center itself silent, each further part would only cost its timeouts.
            if (silent >= 2)
            {
                return false;
            }

            try
            {
                part();
                silent = 0;
                return true;
            }
            catch (FluidException error)
            {
                failures.Add(error);
                silent += isOwn && error.IsLineFault ? 1 : 0;
                return false;
            }
        }

        for (var round = 1; ; round++)
        {
            foreach (var channel in SequencerLimits.AllChannels)
            {
                Try(() => SendStop(channel, cancel));
            }

            // The valves get their try whatever came before.
            silent = Math.Min(silent, 1);
            Try(() => HaltValves(cancel));
            HaltModules(Try, failures, cancel);

            // A step of a channel that was still running may have started one that was stopped already.
            SequencerState[] states = [];
            Try(() =>
                states = Sequencer.Read(SequencerLimits.AllChannels, (_, token) => Sequencer.ReadState(token), cancel)
            );
            var running = Array.FindIndex(states, state => state != SequencerState.Stop);
            if (running < 0)
            {
                break;
            }

            if (round == StopRounds)
            {
                failures.Insert(
                    0,
                    Fail(
                        FluidError.VerifyFailed,
                        $"Channel {running} does not stay stopped: the channels may be starting each other. "
                            + $"Run Clear-SequencerProgram -Channel {running} -Force, then stop again."
                    )
                );
                break;
            }

            failures.Clear();
        }

        if (failures is [var first, ..])
        {
            var reasons = string.Join(" ", failures.Select(failure => failure.Reason).Distinct().Take(3));
            throw first.At(Name, Port).Restate($"The stop is not confirmed for every part. {reasons}");
        }
    }

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel)
    {
        foreach (var serial in _vented)
        {
            UnlessUnplugged(() => AwaitPressure(serial, 0, null, wait, cancel));
        }
    }

    private static void UnlessUnplugged(Action work)
    {
        try
        {
            work();
        }
        catch (FluidException error) when (error.DeviceCode == "NC")
        {
            // A module that has gone has no power either.
        }
    }

    private void SendStop(int channel, CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        Sequencer.Set(channel, SequencerLink.StateWrite(SequencerState.Stop), cancel);
    }

    // The tree is walked twice: one damaged serial number must not leave a module out.
    private void HaltModules(Func<Action, bool, bool> attempt, List<FluidException> failures, CancellationToken cancel)
    {
        var (done, vented) = (new HashSet<(string, ModuleType)>(), new List<string>());
        for (var walk = 0; walk < 2; walk++)
        {
            List<ControlCenterModule> modules = [];
            attempt(() => modules = WalkModules(walk == 0 ? [] : failures, cancel), true);
            foreach (
                var module in modules
                    .Where(module => done.Add((module.SerialNumber, module.ModuleType)))
                    .OrderBy(module => module.ModuleType != ModuleType.ValveHub)
            )
            {
                if (module.ModuleType == ModuleType.ValveHub)
                {
                    attempt(() => UnlessUnplugged(() => CloseHub(module.SerialNumber, cancel)), false);
                }
                else if (
                    module.ModuleType == ModuleType.PressureController
                    && attempt(() => UnlessUnplugged(() => WritePressure(module.SerialNumber, 0, cancel)), false)
                )
                {
                    vented.Add(module.SerialNumber);
                }
            }
        }

        _vented = [.. vented];
    }

    // Zero is the same in either bit order. A suspended hub refuses the write, and holds its valves off by itself.
    private void CloseHub(string serial, CancellationToken cancel)
    {
        static bool IsRegister(ElveflowReply reply) => reply.Values.Length == 1 && reply.Integer(0) is not null;
        var write = ElveflowRequest.Write(Effect.Setting, "VALVS", "0").Expecting(IsRegister).To(serial);
        for (var attempt = 0; attempt < 2; attempt++)
        {
            if (TrySend(write, cancel) is { IsRefusal: true, Code: not "P0" } refusal)
            {
                throw Refused(write, refusal);
            }

            if (Send(ElveflowRequest.Read("VALVS").Expecting(IsRegister).To(serial), cancel).Integer(0) == 0)
            {
                return;
            }
        }

        throw Fail(
            FluidError.VerifyFailed,
            $"Valve Hub {serial} accepted the write, but still has valves on. Cut its power."
        );
    }
}
