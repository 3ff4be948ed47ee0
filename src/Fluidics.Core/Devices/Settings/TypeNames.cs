using Fluidics.Files;

namespace Fluidics;

/// <summary>
/// Reads a device's type as people write it: <c>ValveHub</c>, <c>Valve Hub</c> or <c>Hamilton MVP/4</c>.
/// </summary>
internal static class TypeNames
{
    private static readonly ILookup<string, DeviceFamily> Families = DeviceFamily
        .All.SelectMany(family => KeysOf(family).Select(key => (Key: key, Family: family)))
        .ToLookup(name => name.Key, name => name.Family);

    public static DeviceFamily? Find(string text) =>
        text.Length > 60 ? null : Families[ColumnName.KeyOf(text).Replace("CENTRE", "CENTER")].FirstOrDefault();

    public static DeviceFamily Parse(string text) =>
        Find(text) ?? DeviceFamily.Of(Require.Choice<DeviceType>(text, "Type"));

    // The type's name and the product's, each with and without the maker, whose name the family's namespace has.
    // People also add the word valve, as in "AMPV valve".
    private static IEnumerable<string> KeysOf(DeviceFamily family)
    {
        var maker = ColumnName.KeyOf(family.Driver.Namespace!.Split('.').Last());
        var title = ColumnName.KeyOf(family.Title);
        var type = ColumnName.KeyOf(family.Type.ToString());
        var product = title.Substring(Math.Max(0, title.IndexOf(type, StringComparison.Ordinal)));
        return [type, product, maker + type, maker + product, product + "VALVE", maker + product + "VALVE"];
    }
}
