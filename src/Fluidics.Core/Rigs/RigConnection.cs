using Fluidics.Files;
using Fluidics.Lines;

namespace Fluidics.Rigs;

/// <summary>The keys of a device's entry that say where it is and how to talk to it.</summary>
internal static class RigConnection
{
    // A value is null where the device has what it would have without the key.
    private static readonly Field[] Fields =
    [
        new(
            "Port",
            (options, value, problems) => options.Port = problems.Read(value, text => ReadPort(text, problems.Path)),
            device => device.Via is null ? device.Port : null
        ),
        new(
            "Protocol",
            (options, value, problems) => options.Protocol = problems.Choice<WireProtocol>(value),
            device => device.Protocol?.ToString()
        ),
        new(
            "Address",
            (options, value, problems) =>
                options.Address = problems.Read<int?>(value, text => DeviceFamily.Of(options.Type).ParseAddress(text)),
            device => device.Address
        ),
        new(
            "SerialNumber",
            (options, value, problems) => options.SerialNumber = problems.Read(value, ReadSerialNumber),
            device => device.SerialNumber ?? device.Link.Options.SerialNumber
        ),
        new(
            "BaudRate",
            (options, value, problems) => options.BaudRate = problems.Integer(value),
            device => UsualLine(device).BaudRate != device.BaudRate ? device.BaudRate : null
        ),
        new(
            "Parity",
            (options, value, problems) => options.Parity = problems.Choice<LineParity>(value),
            device => UsualLine(device).Parity != device.Parity ? device.Parity.ToString() : null
        ),
        new(
            "StopBits",
            (options, value, problems) => options.StopBits = problems.Read(value, ReadStopBits),
            device => UsualLine(device).StopBits != device.StopBits ? (int)device.StopBits : null
        ),
        new(
            "Timeout",
            (options, value, problems) => options.Timeout = problems.Duration(value),
            device => device.Link.Options.Timeout
        ),
        new(
            "RetryCount",
            (options, value, problems) => options.RetryCount = problems.Integer(value),
            device => device.Link.Options.RetryCount
        ),
        new(
            "Silence",
            (options, value, problems) => options.Silence = problems.Duration(value),
            device => device.Link.Options.Silence
        ),
        new(
            "Echo",
            (options, value, problems) => options.Echo = problems.Choice<EchoMode>(value) ?? EchoMode.Auto,
            device => device.Link.Options.Echo is not EchoMode.Auto and var echo ? echo.ToString() : null
        ),
        new("ReadOnly", (options, value, problems) => options.ReadOnly = problems.Flag(value) ?? false, _ => null),
        new(
            "StopOnExit",
            (options, value, problems) => options.StopOnExit = problems.Flag(value) ?? false,
            device => device.StopOnExit ? true : null
        ),
        new(
            "StopTimeout",
            (options, value, problems) => options.StopTimeout = problems.Duration(value),
            device => device.Link.Options.StopTimeout
        ),
        new(
            "TracePath",
            (options, value, problems) =>
                options.TracePath = problems.Read(value, text => TextFile.Beside(problems.Path, text)),
            _ => null
        ),
    ];

    public static IEnumerable<string> Keys => Fields.Select(entry => entry.Key);

    public static ConnectionOptions Read(string name, DataTable table, DeviceFamily family, DataProblems problems)
    {
        var options = new ConnectionOptions(family.Type) { Name = name };
        foreach (var field in Fields)
        {
            // Each key is tried on top of the good ones before it, so that the family's refusal is laid to the right
            // line.
            if (table[field.Key] is { } value)
            {
                var trial = options.Copy();
                field.Read(trial, value, problems);
                options = problems.Try(value, () => family.Complete(trial)) is null ? options : trial;
            }
        }

        if (
            problems.Required(table, table["Via"] is null ? "Port" : "SerialNumber") is not null
            && table["Via"] is not null
        )
        {
            foreach (
                var value in new[]
                {
                    table["Port"],
                    table["BaudRate"],
                    table["Parity"],
                    table["StopBits"],
                    table["Echo"],
                }.OfType<DataValue>()
            )
            {
                problems.Add(
                    value,
                    $"A module uses the line of the device named by Via. Remove {value.Place.Name}, or Via."
                );
            }
        }

        return options;
    }

    /// <summary>The keys that would connect to this device again.</summary>
    public static DataTable Describe(FluidDevice device)
    {
        var table = new DataTable { { "Type", device.Type.ToString() }, { "Via", device.Via } };
        foreach (var field in Fields)
        {
            table.Add(field.Key, field.Write(device));
        }

        return table;
    }

    /// <summary>The line that the device would have if its entry named none. A module has that of its router.</summary>
    private static LineSettings UsualLine(FluidDevice device)
    {
        var (family, port, plain) = (
            device.Link.Family,
            device.Link.Bus.Port,
            new ConnectionOptions(device.Type) { Protocol = device.Protocol }
        );
        return device.Via is null
            ? family.LineFor(plain, port.Endpoint.HasParity) with
            {
                BaudRate = family.BaudRateFor(plain),
            }
            : port.Settings;
    }

    private static string ReadPort(string text, string rigPath)
    {
        // A simulator need not be running for its name to be good.
        _ = RigMatches.IsSimulated(text) ? null : Endpoint.Parse(text);
        return text.Trim() is (['.', '/', ..] or ['.', '.', '/', ..]) and var link
            ? Path.GetFullPath(TextFile.Beside(rigPath, link))
            : text.Trim();
    }

    // With none, a pump would be reached by the general call.
    private static string ReadSerialNumber(string text) =>
        text.Trim() is { Length: > 0 } serial
            ? serial
            : throw Require.Invalid("SerialNumber is empty. Give it, or remove the key.");

    private static LineStopBits? ReadStopBits(string text) =>
        text.Trim() switch
        {
            "1" => LineStopBits.One,
            "2" => LineStopBits.Two,
            _ => Require.Choice<LineStopBits>(text, "StopBits"),
        };

    private sealed record Field(
        string Key,
        Action<ConnectionOptions, DataValue, DataProblems> Read,
        Func<FluidDevice, DataValue?> Write
    );
}
