namespace Fluidics.Lines;

/// <summary>The buses of this process: one for each port in use, whatever name or thread asks for it.</summary>
internal static class BusPool
{
    private static readonly Dictionary<Bus, int> Users = [];

    /// <summary>The port's bus, which may not be open yet. Every lease ends with <see cref="Release"/>.</summary>
    public static Bus Lease(Endpoint endpoint, LineSettings settings, EchoMode echo)
    {
        var key = endpoint.Key;
        lock (Users)
        {
            var bus = Find(key) ?? new Bus(endpoint, settings, echo);
            if (bus.Port.Settings != settings)
            {
                throw Require.Invalid(
                    $"The port is in use at {bus.Port.Settings}, so it cannot also run at {settings}. "
                        + "Devices on one port need the same line settings: give those, or disconnect the others."
                );
            }

            if (echo != EchoMode.Auto && echo != bus.Echo && echo != bus.KnownEcho)
            {
                throw Require.Invalid(
                    $"The port is in use with -Echo {bus.Echo}. Give the same, or disconnect the other devices on it."
                );
            }

            return Retain(bus);
        }
    }

    /// <summary>The bus that is using this port, if any.</summary>
    public static Bus? Find(string key)
    {
        lock (Users)
        {
            return Users.Keys.FirstOrDefault(bus => bus.Port.Key == key);
        }
    }

    public static Bus Retain(Bus bus)
    {
        lock (Users)
        {
            Users[bus] = UserCount(bus) + 1;
            return bus;
        }
    }

    public static int UserCount(Bus bus)
    {
        lock (Users)
        {
            return Users.TryGetValue(bus, out var count) ? count : 0;
        }
    }

    /// <summary>Ends a lease. The last one closes the port.</summary>
    public static void Release(Bus bus)
    {
        lock (Users)
        {
            if (--Users[bus] > 0)
            {
                return;
            }
        }

        // The bus stays listed until it is closed, so a new lease shares it rather than finding the port busy.
        using var pass = bus.Lock.Enter(isUrgent: true, CancellationToken.None);
        if (UserCount(bus) == 0)
        {
            bus.Port.Close();
        }

        lock (Users)
        {
            if (UserCount(bus) == 0)
            {
                Users.Remove(bus);
            }
        }
    }
}
