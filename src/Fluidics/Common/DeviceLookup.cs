namespace Fluidics.Commands;

/// <summary>
/// Finds connected devices by what users give for them: objects, names, wildcards, or any output with a Device
/// property.
/// </summary>
internal static class DeviceLookup
{
    /// <summary>Each item as a device or a name. Anything else is refused, before any of them is used.</summary>
    public static List<object> References(PSObject?[]? given)
    {
        var references = new List<object>();
        foreach (var value in given ?? [null])
        {
            foreach (var item in TypedText.Items(value))
            {
                references.Add(Reference(item));
            }
        }

        return references;
    }

    public static object Reference(object? item) =>
        TypedText.Unwrap(item) switch
        {
            FluidDevice device => device,
            null => throw Require.Invalid(
                "Device is $null. Check the variable; leave -Device out to mean the one connected device."
            ),
            string name when name.Trim().Length == 0 => throw Require.Invalid(
                "Device is empty. Give a name; Get-FluidDevice lists them."
            ),
            string name => name.Trim(),
            IConvertible => TypedText.AsSpelled(item),
            var other => TypedText.Cell(PSObject.AsPSObject(item), "Device") is { } cell
            && TypedText.Unwrap(cell) is string or FluidDevice
                ? Reference(cell)
                : throw Require.Invalid(
                    $"A {(other is PSObject ? "row" : other.GetType().Name)} with no Device property "
                        + "names no device. Give a device, its name, or the output of another Fluidics cmdlet."
                ),
        };

    /// <summary>The devices of this kind that a reference fits. There is at least one.</summary>
    public static T[] Find<T>(object reference)
        where T : FluidDevice
    {
        var name = reference as string;
        var named = name is null ? [(FluidDevice)reference] : DeviceRegistry.Named(name);
        if (named is [var device])
        {
            return device is T fitting
                ? [fitting]
                : throw NotFound(
                    $"{device.Name} is of type {device.Type}, and this cmdlet needs {Kind<T>()}. {Choices<T>()}"
                );
        }

        return named.Length > 1
                ? throw NotFound(
                    $"Several other runspaces have a device named {Require.Quote(name!)}. "
                        + "Pass the device object, or give each its own name."
                )
            : Matching<T>(name!) is [_, ..] matches ? matches
            : throw NotFound($"No connected {Kind<T>()} is named {Require.Quote(name!)}. {Choices<T>()}");
    }

    public static T[] Matching<T>(string pattern)
    {
        try
        {
            var wildcard = new WildcardPattern(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);
            return [.. DeviceRegistry.Visible.Where(device => wildcard.IsMatch(device.Name)).OfType<T>()];
        }
        catch (WildcardPatternException)
        {
            return [];
        }
    }

    /// <summary>The one device of this kind, for a -Device that was left out.</summary>
    public static T Only<T>() =>
        (DeviceRegistry.OwnOfKind<T>() is [_, ..] own ? own : [.. DeviceRegistry.Visible.OfType<T>()]) switch
        {
            [var only] => only,
            [] => throw NotFound($"No {Kind<T>()} is connected. {Choices<T>()}"),
            var several => throw NotFound(
                $"Several connected devices fit: {string.Join(", ", several)}. Name one with -Device."
            ),
        };

    private static FluidException NotFound(string reason) => new(FluidError.DeviceNotFound, reason);

    private static string Kind<T>() =>
        typeof(T) == typeof(FluidDevice)
            ? "device"
            : string.Join(
                " or ",
                DeviceFamily
                    .All.Where(family => typeof(T).IsAssignableFrom(family.Driver))
                    .Select(family => family.Type)
            );

    private static string Choices<T>() =>
        DeviceRegistry.Visible switch
        {
            [] => "Connect one with Connect-FluidDevice.",
            var all when all.OfType<T>().Any() => $"Give one of {string.Join(", ", all.OfType<T>())}.",
            var all => $"Connected are {string.Join(", ", all.Select(device => $"{device.Name} ({device.Type})"))}. "
                + "Connect one that fits with Connect-FluidDevice.",
        };
}
