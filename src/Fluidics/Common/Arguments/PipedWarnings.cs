using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>Tells what Import-Csv has lost of a row, where that shows in what it gives.</summary>
internal static class PipedWarnings
{
    public static IEnumerable<string> For(IEnumerable<string> cells, bool wasJoined)
    {
        if (wasJoined)
        {
            yield return "The rows came as one column, and were split here. "
                + $"Import-Csv has dropped any text after a comma. {JoinedColumn.Advice}";
        }

        if (cells.Any(cell => cell.IndexOf('\uFFFD') >= 0))
        {
            yield return "A piped row has letters that were lost when its file was read. "
                + "Give the file with -Path, or give Import-Csv the -Encoding of the file.";
        }
    }
}
