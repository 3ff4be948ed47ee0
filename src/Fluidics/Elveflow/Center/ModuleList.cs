using Fluidics.Elveflow;

namespace Fluidics.Commands;

internal static class ModuleList
{
    /// <summary>
    /// The modules that -SerialNumber names; null for none. A piped Control Center brings its own serial number, which
    /// names no module.
    /// </summary>
    public static string[]? Read(string[]? given, ControlCenter device, bool isPiped) =>
        given is null || (isPiped && given is [var only] && only == device.SerialNumber)
            ? null
            : [.. given.Select(serial => ModuleValues.Serial(serial, "SerialNumber")).Distinct()];
}
