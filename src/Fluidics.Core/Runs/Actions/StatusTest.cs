using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>A comparison of one property of a device's status with a value, such as <c>Mode = Filtration</c>.</summary>
internal sealed class StatusTest
{
    private static readonly Regex Form = new(
        @"\A(\w+)\s*(==?|<>|!=|<=|>=|<|>|(?<=\s)(?:has|lacks)\b)\s*(.*)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly PropertyInfo _property;
    private readonly Func<string, bool> _isMet;

    private StatusTest(PropertyInfo property, Func<string, bool> isMet) => (_property, _isMet) = (property, isMet);

    public static StatusTest Parse(string text, RunTarget target)
    {
        var known = target
            .Family.Parts.Status.GetProperties()
            .Append(typeof(FluidStatus).GetProperty(nameof(FluidStatus.IsHealthy)))
            .Where(property => property.Name != nameof(FluidStatus.Device))
            .ToList();
        var parts = Form.Match(text).Groups;
        var (name, sign, value) = (parts[1].Value, parts[2].Value.ToLowerInvariant(), parts[3].Value.Trim('\'', '"'));
        var found = known.Find(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Require.Invalid(
                $"{Require.Quote(text)} does not compare a property of the status, as 'IsHealthy = true' does. "
                    + $"The {target.Family.Title} has {string.Join(", ", known.Select(property => property.Name))}."
            );
        return new StatusTest(found, Comparison(found, sign, value, target.Labels));
    }

    /// <summary>What the device does not tell meets no test.</summary>
    public bool IsMet(FluidStatus status) => TextOf(status) is { } text && _isMet(text);

    public string Describe(FluidStatus status) =>
        $"{_property.Name} {TextOf(status) switch { null => "unknown", "" => "none", var text => text }}";

    private static Func<string, bool> Comparison(PropertyInfo property, string sign, string value, Labels labels)
    {
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        var isNumber = type == typeof(int) || type == typeof(long);
        var isList = type != typeof(string) && typeof(IEnumerable).IsAssignableFrom(type);
        var isSet = isList || type.IsDefined(typeof(FlagsAttribute), inherit: false);
        var wanted = (isSet ? Items(value) : [value])
            .Select(item => Usual(item, type, property.Name, labels))
            .ToArray();
        bool IsSame(string actual) =>
            new HashSet<string>(isSet ? Items(actual) : [actual], StringComparer.OrdinalIgnoreCase).SetEquals(wanted);
        int Present(string actual) =>
            wanted.Count(item => Items(actual).Contains(item, StringComparer.OrdinalIgnoreCase));
        double Excess(string actual) => Numbers.ParseReal(actual, "") - Numbers.ParseReal(wanted[0], "");
        return sign switch
        {
            "=" or "==" => IsSame,
            "<>" or "!=" => actual => !IsSame(actual),
            "has" when isSet && wanted.Length > 0 => actual => Present(actual) == wanted.Length,
            "lacks" when isSet && wanted.Length > 0 => actual => Present(actual) == 0,
            "<" when isNumber => actual => Excess(actual) < 0,
            "<=" when isNumber => actual => Excess(actual) <= 0,
            ">" when isNumber => actual => Excess(actual) > 0,
            ">=" when isNumber => actual => Excess(actual) >= 0,
            _ => throw Require.Invalid(
                $"{property.Name} cannot be compared so. Use = or <>; also < and > for a number, "
                    + "and has or lacks with an item of a list."
            ),
        };
    }

    private static string[] Items(string list) =>
        [
            .. list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Where(item => !item.Equals("none", StringComparison.OrdinalIgnoreCase)),
        ];

    /// <summary>A value as the property would print it. One that it can never have is refused.</summary>
    private static string Usual(string value, Type type, string name, Labels labels)
    {
        if (type == typeof(bool))
        {
            var flag = value.ToUpperInvariant() switch
            {
                "HIGH" or "ON" or "$TRUE" => true,
                "LOW" or "OFF" or "$FALSE" => false,
                _ => CellText.YesOrNo(value),
            };
            return flag?.ToString()
                ?? throw Require.Invalid($"{name} is true or false, and never {Require.Quote(value)}.");
        }

        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            return Array.Find(names, known => known.Equals(value, StringComparison.OrdinalIgnoreCase))
                ?? throw Require.Invalid(
                    $"{name} is never {Require.Quote(value)}. Give one of {string.Join(", ", names)}."
                );
        }

        return type == typeof(int) || type == typeof(long) || type == typeof(ValueList<int>)
            ? Numbers.Format(labels.Find(value) ?? Numbers.ParseInteger(value, name))
            : value;
    }

    private string? TextOf(FluidStatus status) =>
        _property.GetValue(_property.DeclaringType == typeof(FluidStatus) ? status : status.Detail) is { } value
            ? Convert.ToString(value, CultureInfo.InvariantCulture)
            : null;
}
