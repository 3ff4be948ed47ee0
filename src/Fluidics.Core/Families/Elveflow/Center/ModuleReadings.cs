namespace Fluidics.Elveflow;

/// <summary>What flows behind a Control Center, for its status: the valves of hubs, and the pressures.</summary>
internal sealed class ModuleReadings
{
    private readonly ControlCenter _device;

    public ModuleReadings(ControlCenter device, IEnumerable<ControlCenterModule> modules, CancellationToken cancel)
    {
        _device = device;
        foreach (var module in modules)
        {
            try
            {
                Read(module, cancel);
            }
            catch (FluidException error) when (error.DeviceCode == "NC")
            {
                // It was unplugged after it was listed.
            }
            catch (FluidException error)
                when (error.Error is FluidError.NoReply or FluidError.BadReply or FluidError.DeviceRefused
                    && module.ModuleType != ModuleType.PressureController
                )
            {
                NoteGap(module);
            }
        }
    }

    public List<ControlCenterPressure> Pressures { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Whether every Valve Hub was read, and has all its valves off.</summary>
    public bool AreValvesOff { get; private set; } = true;

    /// <summary>Whether a module could not be read.</summary>
    public bool HasGaps { get; private set; }

    private void Read(ControlCenterModule module, CancellationToken cancel)
    {
        switch (module.ModuleType)
        {
            case not ModuleType.SensorHub when !module.IsAddressable:
                NoteGap(module);
                break;
            case ModuleType.PressureController:
                Pressures.Add(_device.GetPressure(module.SerialNumber, cancel));
                break;
            case ModuleType.ValveHub:
                ReadHub(module.SerialNumber, cancel);
                break;
            case ModuleType.Ob1:
                foreach (var outlet in PressureOutlet.Of(module))
                {
                    ReadOutlet(outlet, cancel);
                }

                break;
        }
    }

    private void ReadHub(string serial, CancellationToken cancel)
    {
        var wire = new ValveWire(_device, ValveHub.ValveCount, serial);
        var (_, open) = wire.ReadSingly(wire.ReadRegister("VALVS", cancel), firstChannel: 1, cancel);
        if (!open.IsEmpty)
        {
            Notes.Add($"{serial} on: {open}");
            AreValvesOff = false;
        }
    }

    private void ReadOutlet(PressureOutlet outlet, CancellationToken cancel)
    {
        try
        {
            if (_device.Pressures.Read(outlet, cancel) is not 0 and var millibar)
            {
                Notes.Add($"{outlet} {Numbers.Format(millibar)} mbar");
            }
        }
        catch (FluidException error) when (error.DeviceCode == "C0")
        {
            // The outlet is not fitted.
        }
    }

    private void NoteGap(ControlCenterModule module)
    {
        Notes.Add($"{module.Title} cannot be read");
        HasGaps = true;
        AreValvesOff &= module.ModuleType is not (ModuleType.ValveHub or ModuleType.Hub);
    }
}
