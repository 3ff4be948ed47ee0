namespace Fluidics.Elveflow;

/// <summary>Finds out, by queries alone, whether a running program can send commands to a module.</summary>
internal static class ProgramReach
{
    /// <summary>A row takes about 10 ms to read. A longer program is taken to name the module.</summary>
    private const int MostRows = 500;

    /// <summary>A running channel that names the module, or may start one that does. Null if there is none.</summary>
    public static int? FindChannel(ControlCenter device, string serialNumber, CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        var (running, counts) = device.Sequencer.Survey(cancel);
        var seen = new HashSet<int>();
        bool Reaches(int channel) =>
            counts[channel] > 0
            && seen.Add(channel)
            && (
                Names(device, channel, counts[channel], serialNumber, cancel)
                || MayStart(device.LastUpload(channel), counts[channel]).Any(Reaches)
            );

        return running.Where(Reaches).Select(channel => (int?)channel).FirstOrDefault();
    }

    // The rows do not show which step starts a channel, so a program that was not uploaded from here may start any.
    private static IEnumerable<int> MayStart(IReadOnlyList<SequencerStep>? uploaded, int count) =>
        uploaded?.Count == count
            ? uploaded.Where(step => step.State == SequencerState.Run).Select(step => step.Channel!.Value)
            : SequencerLimits.AllChannels;

    private static bool Names(
        ControlCenter device,
        int channel,
        int count,
        string serialNumber,
        CancellationToken cancel
    )
    {
        bool IsNamed(int step, CancellationToken token) =>
            device.Sequencer.ReadModuleOf(step, token).Equals(serialNumber, StringComparison.OrdinalIgnoreCase);

        try
        {
            return count > MostRows
                || device.Sequencer.Read(
                    channel,
                    token => Enumerable.Range(0, count).Any(step => IsNamed(step, token)),
                    cancel
                );
        }
        catch (FluidException error) when (error.Error is FluidError.DeviceRefused or FluidError.BadReply)
        {
            // A program that cannot be read may do anything.
            return true;
        }
    }
}
