using System.Text.RegularExpressions;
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
        "Address, Modbus ID, Server ID, Unit ID, Node ID, NetID, Address switch, Rotary switch",
        "SerialNumber, Serial, Serial no, Serial nr, S/N",
        "BaudRate, Baud, Bauds, bps, Bit rate, Baud (bps), Baud rate (bps), Baud (bit/s), Baud rate (bit/s), "
            + "Bits per second",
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

    // An address has many more names, such as Slave No and Modbus unit ID. They are made of these words.
    private static readonly Regex AddressWords = new(
        @"\A(?:DEVICE|BUS|RS485|RTU|MODBUS|MB|SLAVE|UNIT|NODE|STATION|DROP|SWITCH|ADDRESS|AD?DR|ID"
            + @"|(?!\A)(?:NO|NR|NUMBER|DEC))+\z"
    );
    private static readonly Regex SurelyAddress = new("ADDR|SLAVE|MODBUS(?:UNIT|NODE|STATION)");

    // What a cell may hold of a line's settings: a usual baud rate, or a frame such as 8N2.
    private static readonly Regex UsualBaudRate = new(@"\A(?:4800|9600|19200|38400|57600|115200|230400)(?:\z|[ ,/-])");
    private static readonly Regex Frame = new(@"(?:\A|[ ,/-])[78][-,/]?[NEO][-,/]?[12]\z");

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

    private static readonly string[] Times = ["Timeout", "Silence", "StopTimeout"];

    private readonly ILookup<string?, int> _places;

    public InventoryColumns(IEnumerable<string> headings)
        : this(headings.Select(heading => new ColumnName(heading))) { }

    private InventoryColumns(IEnumerable<ColumnName> names)
    {
        Names = [.. names];
        _places = Enumerable.Range(0, Names.Count).ToLookup(index => ParameterOf(Names[index]));
    }

    public IReadOnlyList<ColumnName> Names { get; }

    /// <summary>How many different parameters the columns give.</summary>
    public int KnownCount => _places.Count(place => place.Key is not null);

    /// <summary>The columns that give no parameter.</summary>
    public IEnumerable<int> Spare => _places[null];

    /// <summary>The columns that give a parameter.</summary>
    public IEnumerable<int> Known => Enumerable.Range(0, Names.Count).Except(Spare);

    /// <summary>Whether a column is for a number that has a unit.</summary>
    public bool HasUnit(int index) => IsTime(index) || ParameterOf(Names[index]) == "BaudRate";

    /// <summary>The same columns, with the units that a row under the header gives them.</summary>
    public InventoryColumns Over(Func<int, string?> unit) =>
        new(Names.Select((name, index) => IsTime(index) ? name.Over(unit(index)) : name));

    /// <summary>Whether a cell would mean something else if a comma and more followed it.</summary>
    public bool CouldGoOn(int index, string cell) =>
        cell.Length > 0
        && (
            IsTime(index)
            || ParameterOf(Names[index]) switch
            {
                "Name" or "Via" or "TracePath" or "StopBits" => true,
                "BaudRate" => cell.Length <= 3,
                _ => false,
            }
        );

    /// <summary>Null for a column that gives none.</summary>
    public static string? ParameterOf(ColumnName name) =>
        Parameters.TryGetValue(name.Key, out var parameter) ? parameter
        : AddressWords.IsMatch(name.Key) && SurelyAddress.IsMatch(name.Key) ? "Address"
        : null;

    /// <summary>The parameter that a spare column is surely meant for, and whose default would do harm.</summary>
    public static string? MeantFor(ColumnName name, string cell)
    {
        var isAddressWithMore = name.Words.FirstOrDefault() is "ADDRESS" or "SLAVE" or "MODBUS" && IsNumber(cell);
        return Array.Find(Guarded, guarded => Spelling.IsSlip(name.Text, guarded.Spelling)).Parameter
            ?? (isAddressWithMore ? "Address" : null);
    }

    /// <summary>The parameter that a spare column may be meant for.</summary>
    public static string? MayBeFor(ColumnName name, string cell) =>
        AddressWords.IsMatch(name.Key) && IsNumber(cell) ? "Address"
        : name.Key is "SPEED" or "RATE" or "LINESPEED" && IsNumber(cell) ? "BaudRate"
        : name.Words.Contains("BAUD") || UsualBaudRate.IsMatch(cell) ? "BaudRate"
        : Frame.IsMatch(cell) ? "Parity"
        : name.Key is "ACTIVE" or "USE" or "INUSE" or "CONNECT" && CellText.YesOrNo(cell) == false ? "Enabled"
        : name.Key is "DISABLED" or "INACTIVE" or "SKIP" && CellText.YesOrNo(cell) != false ? "Enabled"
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

    private bool IsTime(int index) => Times.Contains(ParameterOf(Names[index]));

    private static bool IsNumber(string cell) =>
        cell.Length <= 8 && cell.All(c => Uri.IsHexDigit(c) || c is 'x' or '.');

    private static Dictionary<string, string> ByKey(params string[] lists) =>
        lists
            .Select(list => list.Split(','))
            .SelectMany(names => names.Select(name => (Key: ColumnName.KeyOf(name), Parameter: names[0])))
            .ToDictionary(name => name.Key, name => name.Parameter);
}
