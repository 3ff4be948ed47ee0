namespace Fluidics.Hamilton;

/// <summary>The units that a broadcast reaches although nobody has connected them.</summary>
internal static class MvpStrangers
{
    /// <summary>As in a search: most addresses are empty, and each of those costs this long.</summary>
    private static readonly TimeSpan QuickTimeout = TimeSpan.FromMilliseconds(100);

    /// <summary>Asks at each such address who is there, and throws for a syringe pump. It only reads.</summary>
    public static void RefuseSyringePumps(Mvp sender, MvpBroadcast group, CancellationToken cancel)
    {
        var (link, own) = (sender.Link, sender.Address!.Value);
        int[] addresses =
        [
            .. Enumerable
                .Range(MvpFrames.FirstOf(own, group), (int)group)
                .Except([own, .. MvpNeighbours.Of(sender, group).Select(unit => unit.Address!.Value)]),
        ];
        foreach (var address in addresses)
        {
            var options = link.Options.Copy();
            (options.Endpoint, options.Address, options.RetryCount) = (link.Bus.Port.Endpoint, address, 0);
            (options.ReadOnly, options.StopOnExit, options.TracePath) = (true, false, null);
            options.Timeout = QuickTimeout + options.Endpoint.Latency.Times(0.1);

            // Replies carry no address, so a late one must be off the line before a connected unit is asked.
            options.LateWindow = address == addresses[addresses.Length - 1] ? link.Settings.Timeout : TimeSpan.Zero;
            try
            {
                FluidDevice.Connect(options, cancel).Dispose();
            }
            catch (FluidException error) when (error.Error == FluidError.WrongDevice)
            {
                throw link.Fail(
                    FluidError.WrongDevice,
                    $"A syringe pump answers at address {address}, and would empty its syringe on this broadcast. "
                        + "It was not sent. Leave -Broadcast out, and name each valve."
                );
            }
            catch (FluidException error) when (error.Error is FluidError.NoReply or FluidError.BadReply)
            {
                // Nobody is there who would understand the broadcast.
            }
        }
    }
}
