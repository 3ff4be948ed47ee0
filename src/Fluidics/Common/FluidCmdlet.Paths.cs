namespace Fluidics.Commands;

public abstract partial class FluidCmdlet
{
    /// <summary>
    /// The one file that -Path or -LiteralPath names, from PowerShell's current location. It need not exist.
    /// </summary>
    private protected string ResolveFile(string? path, string? literalPath = null) =>
        ResolveFiles(path, literalPath) switch
        {
            [var only] => only,
            var several => throw Require.Invalid(
                $"Path {Require.Quote(path!)} fits {several.Length} files. Name one of them."
            ),
        };

    /// <summary>
    /// A port, with a relative link made whole: the process's own folder is not PowerShell's current location.
    /// </summary>
    private protected string ResolvePort(string port) =>
        port.Trim() is (['.' or '~', '/', ..] or ['.', '.', '/', ..]) and var link ? ResolveFile(null, link) : port;

    /// <summary>
    /// The files that fit. A file with that very name wins over a wildcard, and a name with brackets that fits none
    /// stands for itself.
    /// </summary>
    private protected string[] ResolveFiles(string? path, string? literalPath = null)
    {
        var given = literalPath ?? path;
        try
        {
            var exact = SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                string.IsNullOrWhiteSpace(given)
                    ? throw Require.Invalid("The path is empty. Give the name of a file.")
                    : given,
                out var provider,
                out _
            );
            if (provider.Name != "FileSystem")
            {
                throw Require.Invalid(
                    $"Path {Require.Quote(given!)} is on the {provider.Name} drive. Give the name of a file."
                );
            }

            if (literalPath is null && WildcardPattern.ContainsWildcardCharacters(path) && !File.Exists(exact))
            {
                if (SessionState.Path.GetResolvedProviderPathFromPSPath(path, out _) is { Count: > 0 } found)
                {
                    return [.. found];
                }

                if (path!.Substring(path.LastIndexOfAny(['/', '\\']) + 1).IndexOfAny(['*', '?']) >= 0)
                {
                    throw new FluidException(FluidError.InvalidFile, $"No file fits {exact}. Check the path.");
                }
            }

            // It throws for a name that no file can have, which .NET would otherwise do on opening it.
            return [System.IO.Path.GetFullPath(exact)];
        }
        catch (Exception error)
            when (error
                    is SessionStateException
                        or WildcardPatternException
                        or ArgumentException
                        or NotSupportedException
                        or PathTooLongException
            )
        {
            throw new FluidException(
                FluidError.InvalidArgument,
                $"Path {Require.Quote(given!)} cannot be used ({error.Message.TrimEnd('.')}). "
                    + "Check the drive and the folder, or use -LiteralPath.",
                error
            );
        }
    }
}
