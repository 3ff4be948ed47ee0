using Fluidics.Lines;

namespace Fluidics;

/// <summary>The addresses that a family's units can have.</summary>
/// <param name="Name">What the manual calls the address.</param>
/// <param name="IsHexDigit">Whether the unit shows it as one hex digit, as a rotary switch does.</param>
internal sealed record AddressRange(string Name, int Min, int Max, int Default, bool IsHexDigit = false);

/// <summary>All that the rest of Fluidics knows about one kind of device without having one connected.</summary>
internal abstract class DeviceFamily
{
    public static IReadOnlyList<DeviceFamily> All { get; } =
    [.. RegisterAttribute.CreateAll<DeviceFamily>().OrderBy(family => family.Type)];

    public abstract DeviceType Type { get; }

    /// <summary>The product's name, for messages.</summary>
    public abstract string Title { get; }

    /// <summary>Every line setting that the device can have, the factory's first, then by likelihood.</summary>
    public abstract IReadOnlyList<LineSettings> Lines { get; }

    /// <summary>Null for a device that is alone on its port.</summary>
    public virtual AddressRange? Addresses => null;

    /// <summary>The addresses that a search tries unless told otherwise, by likelihood.</summary>
    public virtual IReadOnlyList<int> UsualAddresses => [];

    /// <summary>The protocols to choose from, the default first. Empty when there is only one.</summary>
    public virtual IReadOnlyList<WireProtocol> Protocols => [];

    /// <summary>Whether it can be reached through a Modbus TCP gateway.</summary>
    public virtual bool SpeaksModbus => false;

    /// <summary>The type of device that can route to this one, if any.</summary>
    public virtual DeviceType? Router => null;

    /// <summary>What a protocol row or a safe state may ask of this family.</summary>
    public abstract IReadOnlyList<ActionKind> Actions { get; }

    public abstract PartCatalog Parts { get; }

    /// <summary>What a rig file may give names to. Null for a device with nothing numbered.</summary>
    public virtual NamedParts? NamedParts => null;

    /// <summary>What a rig file may want of the device. Null for one that keeps no settings.</summary>
    public virtual RigSection? RigSection => null;

    /// <summary>An address that every unit answers to besides its own, if there is one.</summary>
    public virtual int? GeneralCall => null;

    /// <summary>The class of the driver that <see cref="Create"/> makes.</summary>
    public abstract Type Driver { get; }

    public static DeviceFamily Of(DeviceType type) => All.First(family => family.Type == Require.Defined(type, "Type"));

    /// <summary>Makes the driver. It sends nothing yet.</summary>
    public abstract FluidDevice Create(DeviceLink link);

    /// <summary>A frame as the trace shows it. The bytes may be anything, and it must not throw.</summary>
    public abstract string Describe(TraceDirection direction, byte[] bytes);

    /// <summary><see cref="Describe"/> for one port, where the kind of port decides how frames look.</summary>
    public virtual Func<TraceDirection, byte[], string> DescriberFor(Endpoint endpoint) => Describe;

    /// <summary>
    /// The line settings for options whose protocol is filled in, before the user's own are laid over them.
    /// </summary>
    public virtual LineSettings DefaultLine(ConnectionOptions options) => Lines[0];

    /// <summary>The quiet that the protocol needs before a request.</summary>
    public virtual TimeSpan Silence(LineSettings line) => TimeSpan.Zero;

    /// <summary>Checks what only this family knows about, and may bring it into its usual form.</summary>
    public virtual void Validate(ConnectionOptions options) { }

    /// <summary>
    /// Tells the units on one port apart. Connections with the same key take turns and are stopped together.
    /// </summary>
    public virtual string UnitKey(ConnectionOptions options) =>
        options.Via is null ? $"{Type} {options.Address}" : $"{Type} via {options.SerialNumber}";

    /// <summary>Reads an address as the user sees it on the unit.</summary>
    public int ParseAddress(string text) =>
        CheckAddress(
            Addresses is { IsHexDigit: true } && text.Trim() is [var digit] && Uri.IsHexDigit(digit)
                ? Uri.FromHex(digit)
                : Numbers.ParseSavedInteger(text, "Address")
        );

    public int CheckAddress(int address) =>
        Addresses is { } range
            ? Require.Range(address, range.Min, range.Max, range.Name)
            : throw Require.Invalid($"The {Title} has no address: it is alone on its port. Leave Address out.");

    /// <summary>Reads an action and its value, as a protocol row or a safe state gives them. Nothing is sent.</summary>
    public Change ParseAction(string action, string value, Labels labels) =>
        (
            Actions.FirstOrDefault(kind => kind.Name.Equals(action.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw Require.Invalid(
                $"The {Title} has no action {Require.Quote(action)}. "
                    + $"Use one of {string.Join(", ", Actions.Select(kind => kind.Name))}."
            )
        ).Parse(value.Trim(), labels);

    /// <summary>The change that brings a part to a state. Null for a state that no step aims at.</summary>
    public Change? ChangeTo(PartState state) =>
        Parts.StepTo(state) is var (action, value) ? ParseAction(action, value, Labels.None) : null;

    /// <summary>A checked copy of the options, with the address and the protocol filled in.</summary>
    public ConnectionOptions Complete(ConnectionOptions given)
    {
        var options = given.Copy();
        options.Address = given.Address is { } address ? CheckAddress(address) : Addresses?.Default;
        options.Protocol ??= Protocols.Count > 0 ? Protocols[0] : null;
        options.SerialNumber = string.IsNullOrWhiteSpace(given.SerialNumber) ? null : given.SerialNumber!.Trim();
        if (options.Protocol is { } protocol && !Protocols.Contains(protocol))
        {
            throw Require.Invalid($"The {Title} does not speak the {protocol} protocol. Leave Protocol out.");
        }

        if (!SpeaksModbus && ModbusTcpEndpoint.IsNamedBy(options.Endpoint?.Name ?? options.Port))
        {
            throw Require.Invalid(
                $"The {Title} does not speak Modbus, so it cannot be behind a Modbus TCP gateway. "
                    + "Set the server to raw mode and use tcp://, or use rfc2217://."
            );
        }

        if (options.Via is { } via && (via.Type != Router || options.SerialNumber is null))
        {
            throw Require.Invalid(
                via.Type == Router
                    ? $"Give the SerialNumber of the module behind {via.Name}."
                    : $"The {Title} cannot be reached through {via.Name}, which is of type {via.Type}. "
                        + "Give its own Port instead of Via."
            );
        }

        Require.Range(options.BaudRate ?? 9600, 50, 4_000_000, "BaudRate");
        Require.Range(options.RetryCount ?? 0, 0, 20, "RetryCount");
        Require.Range(
            options.Timeout ?? TimeSpan.FromSeconds(1),
            TimeSpan.FromMilliseconds(1),
            TimeSpan.FromMinutes(10),
            "Timeout"
        );
        Require.Range(options.Silence ?? TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromSeconds(10), "Silence");
        Require.Range(options.StopTimeout ?? TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromDays(1), "StopTimeout");
        if (options.StopOnExit && (options.ReadOnly || options.Via is { ReadOnly: true }))
        {
            throw Require.Invalid("A read-only connection cannot stop its device. Leave out ReadOnly or StopOnExit.");
        }

        Validate(options);
        return options;
    }

    /// <summary>The line settings that completed options ask for.</summary>
    public virtual LineSettings LineFor(ConnectionOptions options, bool hasParity = true)
    {
        var usual = DefaultLine(options);
        return new LineSettings(
            options.BaudRate ?? usual.BaudRate,
            Require.Defined(options.Parity ?? (hasParity ? usual.Parity : LineParity.None), "Parity"),
            Require.Defined(options.StopBits ?? usual.StopBits, "StopBits")
        );
    }

    /// <summary>The <see cref="FluidDevice.BaudRate"/> of a device connected with these completed options.</summary>
    public virtual int BaudRateFor(ConnectionOptions options) => LineFor(options).BaudRate;

    /// <summary>Null for a family in which no row depends on the rows above it.</summary>
    /// <param name="wanted">What a rig wants of a device that is not connected.</param>
    public virtual Forecast? NewForecast(string name, WantedState? wanted) => null;

    /// <summary>The modules that a connected device of this family routes to. It only reads.</summary>
    public virtual IReadOnlyList<RoutedModule> ModulesBehind(FluidDevice device, CancellationToken cancel) => [];
}
