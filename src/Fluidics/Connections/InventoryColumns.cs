using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>Which parameter of Connect-FluidDevice each column of an inventory gives.</summary>
internal sealed class InventoryColumns
{
    // Each parameter, and the other names that inventories have for it.
    private static readonly Dictionary<string, string> Parameters = ByKey(
        "Name, Device name, Device",
        "Type, Device type, Kind, Model, Family",
        "Port, COM port, COM, Serial port, Port name",
        "Address, Addr, Device address, Bus address, RS485 address, Modbus address, Modbus ID, Modbus slave ID, "
            + "Slave, Slave ID, Slave address, Slave addr, Server ID, Unit ID, Unit address, Node ID, Node address, "
            + "Station address, NetID, Address switch, Rotary switch",
        "SerialNumber, Serial, Serial no, Serial nr, S/N",
        "BaudRate, Baud, Bauds, bps, Bit rate, Baud (bps), Baud rate (bps)",
        "StopBits, Stop bit",
        "RetryCount, Retries",
        "Simulate, Simulated",
        "Via",
        "Parity",
        "Protocol",
        "Timeout",
        "Silence",
        "Echo",
        "ReadOnly",
        "TracePath",
        "StopOnExit",
        "StopTimeout",
        "Enabled"
    );

    // Names that may mean a parameter, or something else.
    private static readonly Dictionary<string, string> Vague = ByKey(
        "Address, ID, Unit, Node, Station, Switch, Device ID, Adr",
        "BaudRate, Speed, Rate, Line speed"
    );

    // The default of each of these reaches another unit, or changes one that was not to be changed.
    private static readonly (string Parameter, string Spelling)[] Guarded =
    [
        ("Address", "Address"),
        ("Address", "Modbus address"),
        ("Address", "Slave ID"),
        ("Address", "NetID"),
        ("SerialNumber", "SerialNumber"),
        ("ReadOnly", "ReadOnly"),
        ("Simulate", "Simulate"),
        ("StopOnExit", "StopOnExit"),
    ];

    private static readonly string[] Others = ["BaudRate", "Parity", "StopBits", "Protocol", "Timeout", "Enabled"];

    private readonly ILookup<string?, int> _places;

    public InventoryColumns(IEnumerable<string> headings)
    {
        Names = [.. headings.Select(heading => new ColumnName(heading))];
        _places = Enumerable.Range(0, Names.Count).ToLookup(index => ParameterOf(Names[index]));
    }

    public IReadOnlyList<ColumnName> Names { get; }

    /// <summary>How many different parameters the columns give.</summary>
    public int KnownCount => _places.Count(place => place.Key is not null);

    /// <summary>The columns that give no parameter.</summary>
    public IEnumerable<int> Spare => _places[null];

    /// <summary>Null for a column that gives none.</summary>
    public static string? ParameterOf(ColumnName name) =>
        Parameters.TryGetValue(name.Key, out var parameter) ? parameter : null;

    /// <summary>The parameter that a spare column is surely meant for, and whose default would do harm.</summary>
    public static string? MeantFor(ColumnName name, string cell)
    {
        var isAddressWithMore = name.Words.FirstOrDefault() is "ADDRESS" or "SLAVE" or "MODBUS" && IsNumber(cell);
        return Array.Find(Guarded, guarded => Spelling.IsSlip(name.Text, guarded.Spelling)).Parameter
            ?? (isAddressWithMore ? "Address" : null);
    }

    /// <summary>The parameter that a spare column may be meant for.</summary>
    public static string? MayBeFor(ColumnName name, string cell) =>
        Vague.TryGetValue(name.Key, out var parameter) && IsNumber(cell) ? parameter
        : name.Words.Contains("BAUD") ? "BaudRate"
        : Array.Find(Others, other => Spelling.IsSlip(name.Text, other));

    /// <summary>
    /// The columns that give a parameter. One with its very name hides the others, as Type hides Model. Addresses may
    /// have a column for each family.
    /// </summary>
    public IEnumerable<int> Of(string parameter)
    {
        var key = ColumnName.KeyOf(parameter);
        var named = _places[parameter].Where(index => Names[index].Key == key).ToList();
        return named.Count > 0 && parameter != "Address" ? named : _places[parameter];
    }

    private static bool IsNumber(string cell) =>
        cell.Length <= 8 && cell.All(c => Uri.IsHexDigit(c) || c is 'x' or '.');

    private static Dictionary<string, string> ByKey(params string[] lists) =>
        lists
            .Select(list => list.Split(','))
            .SelectMany(names => names.Select(name => (Key: ColumnName.KeyOf(name), Parameter: names[0])))
            .ToDictionary(name => name.Key, name => name.Parameter);
}
