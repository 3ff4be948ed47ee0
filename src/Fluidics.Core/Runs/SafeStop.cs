namespace Fluidics.Runs;

/// <summary>Brings the devices of a run to their safe states. One that fails or is slow holds up no other.</summary>
internal static class SafeStop
{
    /// <param name="isRehearsal">Skipping clocks add up the waits of parallel threads, so simulators go one by one.</param>
    /// <param name="allHalted">Called if some devices take a while to come to rest, once they are halted and all others are done.</param>
    /// <param name="ended">Called for each device, on any thread, with the reason if it could not be made safe.</param>
    public static void Run(IReadOnlyList<FluidDevice> devices, bool isRehearsal, Action allHalted, Action<FluidDevice, string?> ended)
    {
        // A module goes after its router, whose sequencer would reopen it and whose stop would undo its safe state.
        var lanes = devices.OrderBy(device => device.Link.Options.Via is not null).GroupBy(device => isRehearsal ? null : device.Link.Options.Via ?? device).ToList();
        var (moving, anyResting) = (lanes.Count, false);
        void StopLane(IEnumerable<FluidDevice> lane)
        {
            using var halted = new Undo(() =>
            {
                if (Interlocked.Decrement(ref moving) == 0 && Volatile.Read(ref anyResting))
                {
                    allHalted();
                }
            });
            void Resting(WaitProgress progress)
            {
                // A short wait is seen out, so that the journal is whole when the caller returns.
                if (!isRehearsal && (progress.Expected > TimeSpan.FromSeconds(1) || progress.Elapsed > TimeSpan.FromMilliseconds(50)))
                {
                    Volatile.Write(ref anyResting, true);
                    halted.Dispose();
                }
            }

            foreach (var device in lane)
            {
                ended(device, Stop(device, new WaitOptions { Progress = Resting }));
            }
        }

        var threads = lanes.ConvertAll(lane => new Thread(() => StopLane(lane)) { IsBackground = true, Name = "Fluidics safe state" });
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
    }

    private static string? Stop(FluidDevice device, WaitOptions wait)
    {
        try
        {
            device.Stop(wait, CancellationToken.None);
            return null;
        }
        catch (Exception error)
        {
            // Whatever went wrong with this one, the others must still be stopped.
            return (error as FluidException)?.Reason ?? error.Message;
        }
    }
}
