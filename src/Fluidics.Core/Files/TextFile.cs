using System.Text;
using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>The one place where users' files are decoded and written.</summary>
internal static class TextFile
{
    // Windows-1252 differs from Latin-1 only at 0x80 to 0x9F, and .NET does not carry the code page everywhere.
    private const string Windows1252 =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
        + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    private static readonly Encoding Latin1 = Encoding.GetEncoding("iso-8859-1");
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>
    /// Reads a file as UTF-8, UTF-16, UTF-32 or Windows-1252, even while a spreadsheet or a run has it open.
    /// </summary>
    public static string Read(string path, int maxMegabytes) => Guard(path, "read", () =>
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream(
                file.CanSeek ? (int)Math.Min(file.Length, maxMegabytes * 1024L * 1024) : 0
            );
            var block = new byte[81920];
            for (int count; (count = file.Read(block, 0, block.Length)) > 0;)
            {
                bytes.Write(block, 0, count);
                if (bytes.Length > maxMegabytes * 1024L * 1024)
                {
                    throw new FluidException(
                        FluidError.InvalidFile,
                        $"{path} is larger than the limit of {maxMegabytes} MB. "
                            + "Check that it is the right file, or split it."
                    );
                }
            }

            return Decode(bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray());
        });

    public static string Decode(byte[] bytes)
    {
        var (encoding, mark) = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [0xEF, 0xBB, 0xBF, ..] => (StrictUtf8, 3),
            [not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (StrictUtf8, 0),
        };
        try
        {
            return encoding.GetString(bytes, mark, bytes.Length - mark).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException)
        {
            return DecodeMixed(Latin1.GetString(bytes, mark, bytes.Length - mark), hasMark: mark > 0);
        }
    }

    /// <summary>
    /// Writes a whole file or leaves the old one. The byte-order mark lets Windows PowerShell read it as UTF-8.
    /// </summary>
    public static void Write(string path, string text) => Guard(path, "write", () =>
        {
            ExitSignals.SurviveFileSizeLimit();

            // On Unix the file is replaced by a rename, which would cut a link and reset the permissions.
            var target = Libc.IsWindows ? path : Libc.RealPath(path) ?? path;
            var draft = $"{target}.{Guid.NewGuid():N}.tmp";
            try
            {
                if (File.Exists(target))
                {
                    File.Copy(target, draft);
                }

                using (var file = new FileStream(draft, FileMode.Create))
                using (var writer = new StreamWriter(file, new UTF8Encoding(true)))
                {
                    writer.Write(text);
                    writer.Flush();
                    file.Flush(flushToDisk: true);
                }

                if (File.Exists(target))
                {
                    File.Replace(draft, target, null);
                }
                else
                {
                    File.Move(draft, target);
                }

                return true;
            }
            finally
            {
                if (File.Exists(draft))
                {
                    File.SetAttributes(draft, FileAttributes.Normal);
                    File.Delete(draft);
                }
            }
        });

    /// <summary>A path that a file gives, which counts from that file's folder and may use either slash.</summary>
    public static string Beside(string filePath, string path) =>
        path.Trim().Length == 0 || path.Any(c => char.IsControl(c) || c is '"' or '<' or '>' or '|')
            ? throw Require.Invalid($"{Require.Quote(path)} is not a path. Give one such as 'logs/hub.jsonl'.")
            : Path.Combine(Path.GetDirectoryName(filePath) ?? "", path.Replace('\\', Path.DirectorySeparatorChar));

    /// <summary>Turns the system's file errors into ours.</summary>
    public static T Guard<T>(string path, string verb, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or NotSupportedException
                        or ArgumentOutOfRangeException
            )
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "it is a folder. Give the path of a file.",
                FileNotFoundException => "there is no such file. Check the path.",
                DirectoryNotFoundException => "its folder does not exist. Check the path, or create the folder.",
                UnauthorizedAccessException => "access is denied. Check its permissions.",
                ArgumentOutOfRangeException =>
                    "it has reached the largest size allowed. Use a new file, or raise the limit.",
                _ => $"{error.Message} Check that no other program holds it and that the disk has room.",
            };
            throw new FluidException(FluidError.InvalidFile, $"Cannot {verb} {path}: {cause}", error);
        }
    }

    /// <summary>
    /// Windows-1252, or UTF-8 to which another program has added some. Each character of <paramref name="raw"/> is one
    /// byte.
    /// </summary>
    private static string DecodeMixed(string raw, bool hasMark)
    {
        // Only the starts of Western letters and signs prove UTF-8: other pairs occur in Windows-1252 text too.
        var isUtf8 = hasMark || Regex.IsMatch(raw, @"[\xC2\xC3][\x80-\xBF]|\xE2[\x80-\x88][\x80-\xBF]");
        var text = new StringBuilder(raw.Length);
        for (var at = 0; at < raw.Length; at++)
        {
            var c = raw[at];
            if (isUtf8 && Utf8Length(raw, at) is > 1 and var length)
            {
                text.Append(Encoding.UTF8.GetString(Latin1.GetBytes(raw.Substring(at, length))));
                at += length - 1;
            }
            else
            {
                text.Append(c is >= '\x80' and <= '\x9F' ? Windows1252[c - 0x80] : c);
            }
        }

        return text.ToString();
    }

    // How many bytes the UTF-8 character here has, or 1 where there is none.
    private static int Utf8Length(string raw, int at)
    {
        var length = raw[at] switch
        {
            >= '\xC2' and <= '\xDF' => 2,
            >= '\xE0' and <= '\xEF' => 3,
            >= '\xF0' and <= '\xF4' => 4,
            _ => 1,
        };
        for (var next = at + 1; next < at + length; next++)
        {
            if (next >= raw.Length || raw[next] is < '\x80' or > '\xBF')
            {
                return 1;
            }
        }

        return length;
    }
}
