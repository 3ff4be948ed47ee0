namespace Fluidics.Elveflow;

/// <summary>The kinds of module (manual, "Device types").</summary>
public enum ModuleType
{
    /// <summary>A type number that the manual reserves or does not list.</summary>
    Unknown,
    Hub,
    PressureController,
    SensorHub,
    ValveHub,
    RotaValve,
    Ob1,

    /// <summary>The Control Center itself, which a step can address like a module.</summary>
    ControlCenter,
}

/// <summary>A module plugged into a Control Center, or into a hub behind it.</summary>
public sealed class ControlCenterModule
{
    internal ControlCenterModule(string device, string serialNumber, int typeCode, int channel, string? parent) =>
        (Device, SerialNumber, TypeCode, Channel, Parent) = (device, serialNumber, typeCode, channel, parent);

    /// <summary>The name of the Control Center.</summary>
    public string Device { get; }

    public string SerialNumber { get; }

    public ModuleType ModuleType =>
        TypeCode switch
        {
            2 or 6 => ModuleType.Hub,
            3 => ModuleType.Ob1,
            7 => ModuleType.PressureController,
            8 => ModuleType.SensorHub,
            9 => ModuleType.ValveHub,
            10 => ModuleType.RotaValve,
            _ => ModuleType.Unknown,
        };

    /// <summary>The type number as the device gave it.</summary>
    public int TypeCode { get; }

    /// <summary>The connector of its parent that it is plugged into, from 1.</summary>
    public int Channel { get; }

    /// <summary>The serial number of the hub or the Control Center that it is plugged into.</summary>
    public string? Parent { get; }

    /// <summary>The name of the Control Center again, so that a module pipes into Connect-FluidDevice.</summary>
    public string Via => Device;

    /// <summary>False where the serial number is listed in a form that no command can be routed to.</summary>
    internal bool IsAddressable => ModuleValues.IsSerial(SerialNumber) && SerialNumber != ModuleValues.NoSerial;

    /// <summary>The module as a message names it, with its place where its serial number is no help.</summary>
    internal string Title
    {
        get
        {
            var kind = ModuleType == ModuleType.Unknown ? $"module of type {TypeCode}" : $"{ModuleType}";
            return IsAddressable
                ? $"{kind} {SerialNumber}"
                : $"{kind} {Require.Quote(SerialNumber)} on connector {Channel} of {Parent}";
        }
    }

    public override string ToString() => SerialNumber;
}
