using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>Checks that a rig's devices fit together on their ports and behind their routers.</summary>
internal static class RigLayout
{
    public static void Check(RigFile rig, DataTable entries, DataProblems problems)
    {
        CheckRoutes(rig, entries, problems);

        // An entry whose address was refused would otherwise count as being at the default one.
        var placed = rig.Devices.Where(device =>
            (device.Via ?? device.Options.Port) is not null
            && (device.Source["Address"] is null || device.Options.Address is not null)
        );
        foreach (
            var line in placed.GroupBy(
                device => device.Via is { } via ? $"via {via.Trim()}" : device.Options.Port,
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            var units = line.ToLookup(UnitOf);
            foreach (var device in line.Skip(1))
            {
                if (Clash(device, units[UnitOf(device)].First(), line.First()) is { } problem)
                {
                    problems.Add(device.Source, problem);
                }
            }
        }
    }

    private static void CheckRoutes(RigFile rig, DataTable entries, DataProblems problems)
    {
        foreach (var module in rig.Devices.Where(device => device.Via is not null))
        {
            var via = module.Via!.Trim();
            var nearest = Spelling.Nearest(via, entries.Select(entry => entry.Key));
            var problem =
                module.Family.Router is not { } router
                    ? $"The {module.Family.Title} cannot be reached through another device. "
                        + "Give its own Port instead of Via."
                : entries.Find(via) is null
                    ? $"The rig has no device {Require.Quote(via)}. "
                        + (nearest is null ? "Add it." : $"Did you mean '{nearest}'?")
                : rig.Find(via) is { } found && found.Family.Type != router
                    ? $"{found.Name} is of type {found.Family.Type}. Name a device of type {router}."
                : null;
            if (problem is not null)
            {
                problems.Add(module.Source["Via"]!, problem);
            }
        }
    }

    private static string UnitOf(RigDevice device) =>
        device.Via is null
            ? device.Family.UnitKey(device.Family.Complete(device.Options))
            : $"{device.Options.SerialNumber?.ToUpperInvariant()}";

    private static string? Clash(RigDevice device, RigDevice twin, RigDevice first)
    {
        static string Where(RigDevice other) => $"{other.Name} on line {other.Source.Place.Line}";

        // A default parity is left out where no wire carries it, so only what both entries give is compared.
        var (mine, theirs) = (device.Family.Complete(device.Options), first.Family.Complete(first.Options));
        var isSameLine =
            device.Family.BaudRateFor(mine) == first.Family.BaudRateFor(theirs)
            && (mine.Parity ?? theirs.Parity) == (theirs.Parity ?? mine.Parity)
            && (mine.StopBits ?? theirs.StopBits) == (theirs.StopBits ?? mine.StopBits);
        return !ReferenceEquals(twin, device)
                ? $"This is the same unit as {Where(twin)}. Give it its own port, address or serial number."
            : device.Via is not null ? null
            : new[] { device, first }.FirstOrDefault(one => one.Family.Addresses is null) is { } alone
                ? $"This is the port of {Where(first)}, and the {alone.Family.Title} is alone on its port. "
                    + "Check both ports."
            : isSameLine ? null
            : $"It shares its port with {Where(first)}, so it needs the same line settings. "
                + "Give both the same BaudRate, Parity and StopBits.";
    }
}
