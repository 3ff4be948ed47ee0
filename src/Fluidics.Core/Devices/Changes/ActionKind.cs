namespace Fluidics;

/// <summary>
/// A word of the Action column, and how to read the Value beside it. A bad value is
/// <see cref="FluidError.InvalidArgument"/>.
/// </summary>
internal sealed record ActionKind(string Name, Func<string, Labels, Change> Parse);
