namespace Fluidics.Elveflow;

/// <summary>Finds the modules of a Control Center, and those behind its hubs.</summary>
internal sealed class ModuleTree(ControlCenter device)
{
    /// <summary>Far more than a rig holds. It ends the walk of a tree that a faulty hub makes up.</summary>
    private const int MostModules = 1000;

    /// <summary>Reads the modules, and keeps them for <see cref="ControlCenterFacts.Modules"/>.</summary>
    public IReadOnlyList<ControlCenterModule> Read(CancellationToken cancel) =>
        device.Facts.Modules = Walk(null, cancel).AsReadOnly();

    /// <param name="failures">Takes the errors of hubs, so that the walk goes on past them; null to throw them.</param>
    public List<ControlCenterModule> Walk(List<FluidException>? failures, CancellationToken cancel, int? resends = null)
    {
        var modules = new List<ControlCenterModule>();
        var seen = new HashSet<string>();
        var pending = new Stack<ControlCenterModule>(Children(List(null, resends, cancel), device.SerialNumber));
        while (pending.Count > 0)
        {
            var module = pending.Pop();
            if (module.IsAddressable && !seen.Add(module.SerialNumber))
            {
                continue;
            }

            if (seen.Count > MostModules)
            {
                throw device.Link.Fail(
                    FluidError.BadReply,
                    $"The hubs list more than {MostModules} modules, which is the limit. "
                        + "Unplug them one at a time to find the faulty one."
                );
            }

            try
            {
                var children = module is { ModuleType: ModuleType.Hub, IsAddressable: true }
                    ? Children(List(module.SerialNumber, resends, cancel), module.SerialNumber)
                    : [];
                modules.Add(module);
                children.ForEach(pending.Push);
            }
            catch (FluidException error) when (error.DeviceCode == "NC")
            {
                // The hub was unplugged after its parent listed it.
            }
            catch (FluidException error) when (failures is not null)
            {
                failures.Add(error);
            }
        }

        return modules;
    }

    /// <summary>What the Control Center or a hub answers to <c>GETSN</c>.</summary>
    public ElveflowReply List(string? hub, int? resends, CancellationToken cancel)
    {
        // An odd serial number is noise, unless it comes twice.
        var request = ElveflowRequest.Read("GETSN").Expecting(IsModuleList).To(hub);
        string[] last = [];
        for (var round = 0; round < ValveWire.Rounds; round++)
        {
            var reply = device.TrySend(request, cancel, resends);
            if (reply.IsRefusal)
            {
                throw device.Refused(request, reply);
            }

            if (Children(reply, hub).TrueForAll(module => module.IsAddressable) || reply.Values.SequenceEqual(last))
            {
                return reply;
            }

            last = reply.Values;
        }

        throw device.Link.Fail(
            FluidError.BadReply,
            $"{Require.Quote(request.Text)} gives another list each time. Check the line with Test-FluidDevice."
        );
    }

    // Four or five pairs of type and serial number, then a number that the manual does not explain.
    private static bool IsModuleList(ElveflowReply reply) =>
        reply.Values.Length >= 8
        && Enumerable.Range(0, reply.Values.Length / 2).All(i => reply.Integer(2 * i) is not null);

    // Last connector first, as a stack wants them.
    private List<ControlCenterModule> Children(ElveflowReply reply, string? parent) =>
        [
            .. Enumerable
                .Range(0, reply.Values.Length / 2)
                .Reverse()
                .Where(i => reply.Integer(2 * i) != 0)
                .Select(i => new ControlCenterModule(
                    device.Name,
                    reply.Values[(2 * i) + 1].ToUpperInvariant(),
                    reply.Integer(2 * i)!.Value,
                    i + 1,
                    parent
                )),
        ];
}
