namespace Fluidics.Commands;

public abstract partial class FluidCmdlet
{
    /// <summary>The one file that -Path or -LiteralPath names, from PowerShell's current location. It need not exist.</summary>
    private protected string ResolveFile(string? path, string? literalPath = null) => ResolveFiles(path, literalPath) switch
    {
        [var only] => only,
        var several => throw Require.Invalid($"Path {Require.Quote(path!)} fits {several.Length} files. Name one of them."),
    };

    /// <summary>The files that fit. A file with that very name wins over a wildcard, and a pattern that fits none stands for itself.</summary>
    private protected string[] ResolveFiles(string? path, string? literalPath = null)
    {
        var given = literalPath ?? path;
        try
        {
            var exact = SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                string.IsNullOrWhiteSpace(given) ? throw Require.Invalid("The path is empty. Give the name of a file.") : given, out var provider, out _);
            if (provider.Name != "FileSystem")
            {
                throw Require.Invalid($"Path {Require.Quote(given!)} is on the {provider.Name} drive. Give the name of a file.");
            }

            return literalPath is null && WildcardPattern.ContainsWildcardCharacters(path) && !File.Exists(exact)
                && SessionState.Path.GetResolvedProviderPathFromPSPath(path, out _) is { Count: > 0 } found ? [.. found] : [exact];
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException or ArgumentException)
        {
            throw new FluidException(FluidError.InvalidArgument, $"Path {Require.Quote(given!)} cannot be used ({error.Message.TrimEnd('.')}). Check the drive and the folder, or use -LiteralPath.", error);
        }
    }
}
