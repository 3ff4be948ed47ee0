namespace Fluidics.Runs;

/// <summary>Brings the devices of a run to their safe states. One that fails or is slow holds up no other.</summary>
internal static class SafeStop
{
    /// <param name="isRehearsal">Skipping clocks add up the waits of parallel threads, so simulators go one by one.</param>
    /// <param name="allHalted">Called once every device is safe, has failed, or is halted and only coming to rest.</param>
    /// <param name="ended">Called for each device, on any thread, with the reason if it could not be made safe.</param>
    public static void Run(IReadOnlyList<FluidDevice> devices, bool isRehearsal, Action allHalted, Action<FluidDevice, string?> ended)
    {
        var (moving, anyResting) = (devices.Count, false);
        void Stop(FluidDevice device)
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

            string? problem = null;
            try
            {
                device.Stop(new WaitOptions { Progress = Resting }, CancellationToken.None);
            }
            catch (Exception error)
            {
                problem = (error as FluidException)?.Reason ?? error.Message;
            }

            ended(device, problem);
        }

        var threads = new List<Thread>();
        foreach (var device in devices)
        {
            if (isRehearsal)
            {
                Stop(device);
                continue;
            }

            threads.Add(new Thread(() => Stop(device)) { IsBackground = true, Name = "Fluidics safe state" });
            threads[threads.Count - 1].Start();
        }

        threads.ForEach(thread => thread.Join());
    }
}
