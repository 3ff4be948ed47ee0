namespace Fluidics.Runs;

/// <summary>Brings the devices of a run to their safe states. One that fails or is slow holds up no other.</summary>
internal static class SafeStop
{
    /// <param name="isRehearsal">Skipping clocks add up the waits of parallel threads, so simulators go one by one.</param>
    /// <param name="allHalted">Called if some devices take a while to come to rest, once they are halted and all others are done.</param>
    /// <param name="ended">Called for each device, on any thread, with the reason if it could not be made safe.</param>
    public static void Run(IReadOnlyList<FluidDevice> devices, bool isRehearsal, Action allHalted, Action<FluidDevice, string?> ended)
    {
        var (moving, anyResting) = (devices.Count, false);
        void StopOne(FluidDevice device)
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

            ended(device, Stop(device, new WaitOptions { Progress = Resting }));
        }

        var queue = new StopQueue(StopOne, isOneByOne: isRehearsal);
        foreach (var device in devices)
        {
            queue.Add(device);
        }

        queue.StartModules();
        Task.WaitAll([.. queue.Stops.Values]);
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
