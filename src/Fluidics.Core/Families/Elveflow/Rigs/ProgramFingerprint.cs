using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Fluidics.Files;

namespace Fluidics.Elveflow;

/// <summary>
/// Steps cannot be rebuilt from the rows that the device stores. A fingerprint says which rows it showed, and, where
/// that is known, for which steps. Rig files hold them, so the way they are made must never change.
/// </summary>
internal sealed record ProgramFingerprint(string Rows, string? Steps)
{
    public static ProgramFingerprint Parse(string text) =>
        Regex.Match(text.Trim().ToLowerInvariant(), @"\A([0-9a-f]{12})(?:-([0-9a-f]{12}))?\z")
            is { Success: true } match
            ? new(match.Groups[1].Value, match.Groups[2].Success ? match.Groups[2].Value : null)
            : throw Require.Invalid(
                $"Fingerprint {Require.Quote(text)} is not one that Fluidics wrote. "
                    + "Remove it, then run Set-FluidRig or Export-FluidRig."
            );

    public static string OfSteps(IEnumerable<SequencerStep> steps) =>
        Hash(DataFile.Inline(SequencerFile.ToData(steps)));

    /// <summary>
    /// Replies have no checksum, so rows that are not the expected ones count only once two readings agree.
    /// </summary>
    public static string OfRows(
        ControlCenter device,
        int channel,
        ICollection<string> expected,
        CancellationToken cancel
    )
    {
        var seen = new HashSet<string>(expected);
        for (var attempt = 0; attempt < device.Link.RetryCount + 2; attempt++)
        {
            var rows = Hash(string.Join("\n", device.GetProgram(channel, cancel).Select(row => row.Text)));
            if (!seen.Add(rows))
            {
                return rows;
            }
        }

        throw device.Link.Fail(
            FluidError.BadReply,
            $"The rows of channel {channel} read differently each time. Check the line with Test-FluidDevice."
        );
    }

    /// <summary>
    /// Those taken at this process's uploads, by channel. They serve where the file cannot or must not be written.
    /// </summary>
    public static ConcurrentDictionary<int, ProgramFingerprint> Taken(ControlCenter device) =>
        device.Link.Shared.Remembered<ConcurrentDictionary<int, ProgramFingerprint>>();

    public override string ToString() => Steps is null ? Rows : $"{Rows}-{Steps}";

    private static string Hash(string text)
    {
        using var sha = SHA256.Create();
        return string.Concat(
            sha.ComputeHash(Encoding.UTF8.GetBytes(text)).Take(6).Select(value => Numbers.Format(value, "x2"))
        );
    }
}
