namespace Fluidics;

/// <summary>A module behind a router.</summary>
/// <param name="Kind">What the router calls it.</param>
/// <param name="Type">Null for a module that is driven through its router, and is no device of its own.</param>
internal sealed record RoutedModule(string SerialNumber, string Kind, DeviceType? Type);
