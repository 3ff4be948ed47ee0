using Fluidics.Lines;

namespace Fluidics.Elveflow;

public sealed partial class ControlCenter
{
    /// <summary>Far more than a rig holds. It ends the walk of a tree that a faulty hub makes up.</summary>
    internal const int MostModules = 1000;

    /// <summary>The modules that are plugged in now, each hub followed by its own.</summary>
    public IReadOnlyList<ControlCenterModule> GetModules(CancellationToken cancel = default) =>
        Facts.Modules = WalkModules(null, cancel).AsReadOnly();

    /// <summary>A module's answer to <c>PINGA</c>, whose values only its own manual explains.</summary>
    public ElveflowResult PingModule(string serialNumber, CancellationToken cancel = default) =>
        Invoke("PINGA", isWrite: false, [], ModuleValues.Serial(serialNumber, "SerialNumber"), cancel);

    /// <summary>Has a pressure controller regulate on another module's sensor (<c>CNECT</c>).</summary>
    /// <param name="index">The last field, 0 in the manual's example.</param>
    /// <param name="mode">The first field, 1 in the manual's example.</param>
    public ElveflowResult SetFeedback(
        string serialNumber,
        string source,
        int index = 0,
        int mode = 1,
        CancellationToken cancel = default
    )
    {
        var request = FeedbackWrite(serialNumber, source, index, mode);
        var sensor = request.Arguments[1];
        using var scope = BeginChange(ref cancel);

        // A loop with no sensor behind it could drive the pressure to its limit.
        var found = GetModules(cancel).FirstOrDefault(module => module.SerialNumber == sensor)
            ?? throw Fail(
                FluidError.InvalidArgument,
                $"Source {sensor} is not plugged in, so nothing was changed. Get-ControlCenterModule lists the modules."
            );
        if (found.ModuleType is ModuleType.Hub or ModuleType.ValveHub or ModuleType.RotaValve)
        {
            throw Fail(
                FluidError.InvalidArgument,
                $"Source {sensor} is a {found.ModuleType}, which has no sensor. "
                    + "Give a SensorHub or a PressureController."
            );
        }

        // The manual shows no reply. One that names a module must name this one.
        request.Expecting(reply =>
            reply.Values.Length != 3 || reply.Values[1].Equals(sensor, StringComparison.OrdinalIgnoreCase)
        );
        return new ElveflowResult(Name, request.SerialNumber, Send(request, cancel));
    }

    /// <summary>Checks the values and makes the frame. Nothing is sent.</summary>
    internal static ElveflowRequest FeedbackWrite(string serialNumber, string source, int index, int mode) =>
        ElveflowRequest
            .Write(
                Effect.Setting,
                "CNECT",
                Numbers.Format(Require.Range(mode, 0, 99, "Mode"), "00"),
                ModuleValues.Serial(source, "Source"),
                Numbers.Format(StepValues.Index(index, "Index"))
            )
            .To(ModuleValues.Serial(serialNumber, "SerialNumber"));

    // Four or five pairs of type and serial number, then a number that the manual does not explain.
    private static bool IsModuleList(ElveflowReply reply) =>
        reply.Values.Length >= 8
        && Enumerable
            .Range(0, reply.Values.Length / 2)
            .All(i =>
                reply.Integer(2 * i) is { } type && (type == 0 || ModuleValues.IsSerial(reply.Values[(2 * i) + 1]))
            );

    private static ElveflowRequest ModuleQuery(string? hub) =>
        ElveflowRequest.Read("GETSN").Expecting(IsModuleList).To(hub);

    /// <param name="failures">Takes the errors of hubs, so that the walk goes on past them; null to throw them.</param>
    private List<ControlCenterModule> WalkModules(List<FluidException>? failures, CancellationToken cancel)
    {
        var modules = new List<ControlCenterModule>();
        var seen = new HashSet<string>();
        var pending = new Stack<ControlCenterModule>(Children(Send(ModuleQuery(null), cancel), SerialNumber));
        while (pending.Count > 0)
        {
            var module = pending.Pop();
            if (!seen.Add(module.SerialNumber))
            {
                continue;
            }

            if (seen.Count > MostModules)
            {
                throw Fail(
                    FluidError.BadReply,
                    $"The hubs list more than {MostModules} modules, which is the limit. "
                        + "Unplug them one at a time to find the faulty one."
                );
            }

            try
            {
                var children =
                    module.ModuleType == ModuleType.Hub
                        ? Children(Send(ModuleQuery(module.SerialNumber), cancel), module.SerialNumber)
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

    // Last connector first, as a stack wants them.
    private List<ControlCenterModule> Children(ElveflowReply reply, string? parent) =>
        [
            .. Enumerable
                .Range(0, reply.Values.Length / 2)
                .Reverse()
                .Where(i => reply.Integer(2 * i) != 0)
                .Select(i => new ControlCenterModule(
                    Name,
                    reply.Values[(2 * i) + 1].ToUpperInvariant(),
                    reply.Integer(2 * i)!.Value,
                    i + 1,
                    parent
                )),
        ];
}
