namespace Fluidics.Elveflow;

/// <summary>
/// The checks that show how a firmware settles what the manual leaves open. They send no write at all, so they see only
/// the channel that is in focus.
/// </summary>
internal sealed class ControlCenterChecks(ControlCenter device)
{
    public IEnumerable<Inspection> All() =>
        [
            Fact("DEVSN", _ =>
                device.DevsnFailure is { } why ? $"{why}: the serial number is read with DEVS" : "Answered"
            ),
            Fact("GETSN", cancel => string.Join(":", device.Modules.List(null, null, cancel).Values)),
            new("Modules", Modules),
            Fact("Routed replies", Routing),
            Fact("PRESS", PressureForms),
            new("Sequencer", Sequencer),
            Fact("S_A_C order", _ => device.Facts.IsCommandFirst switch
                {
                    true => "Command, then serial number",
                    false => "Serial number, then command",
                    null => "Not known yet: it shows once a module command is uploaded",
                }),
        ];

    private static Inspection Fact(string name, Func<CancellationToken, string> detail) =>
        new(name, cancel => (CheckResult.Info, detail(cancel)));

    private (CheckResult, string) Modules(CancellationToken cancel)
    {
        static string Describe(ControlCenterModule module) =>
            module.IsAddressable
                ? $"{module} ({module.ModuleType}, type {module.TypeCode})"
                : $"{module.Title} (cannot be addressed)";

        var modules = device.GetModules(cancel);
        var isOdd = modules.Any(module => module.ModuleType == ModuleType.Unknown || !module.IsAddressable);
        return modules.Count == 0
            ? (CheckResult.Info, "None")
            : (isOdd ? CheckResult.Warning : CheckResult.Pass, string.Join(", ", modules.Select(Describe)));
    }

    private string Routing(CancellationToken cancel)
    {
        var module = device
            .GetModules(cancel)
            .OrderBy(module => module.ModuleType != ModuleType.PressureController)
            .FirstOrDefault(module => module.IsAddressable);
        if (module is null)
        {
            return "Not known: no module is plugged in";
        }

        var request =
            module.ModuleType == ModuleType.PressureController
                ? ElveflowRequest.Read("PRESS", "00")
                : ElveflowRequest.Read("PINGA");
        var reply = device.TrySend(request.To(module.SerialNumber), cancel);
        return $"{(reply.SerialNumber is null ? "Without" : "With")} the serial number; "
            + $"{request.Text} gives {reply.Code} and '{string.Join(":", reply.Values)}'";
    }

    private string PressureForms(CancellationToken cancel)
    {
        string Describe(string serial) =>
            $"{serial} takes {(device.Pressures.TakesIndex(serial, cancel) ? "an" : "no")} index"
            + (
                device.Facts.EchoesReading.ContainsKey(serial) ? ", and answers a write with the measured pressure" : ""
            );

        var controllers = device.Pressures.Controllers(cancel).Where(ModuleValues.IsSerial);
        return string.Join("; ", controllers.Select(Describe).DefaultIfEmpty("Not known: no controller is plugged in"));
    }

    private (CheckResult, string) Sequencer(CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        var sequencer = device.Sequencer;
        var status = sequencer.ReadStatus(sequencer.ReadFocus(cancel), cancel);
        List<string> findings =
        [
            $"Channel {status.Channel} is in focus: {status.State}, "
                + $"{status.StepCount} steps, {status.ErrorCount} errors",
        ];
        if (device.Send(ElveflowRequest.Read("NAMES"), cancel).HasErasedBytes)
        {
            findings.Add("NAMES is padded with FF bytes or zeros");
        }

        if (status.StepCount > 0)
        {
            findings.Add($"SREAD gives '{sequencer.ReadRow(status.Channel, 0, cancel)}'");
        }

        if (status.ErrorCount > 0)
        {
            var entry = device.TrySend(ElveflowRequest.Read("SGETE", "0"), cancel);
            findings.Add($"SGETE gives '{string.Join(":", entry.Values)}'");
        }

        return (status.ErrorCount == 0 ? CheckResult.Pass : CheckResult.Warning, string.Join("; ", findings));
    }
}
