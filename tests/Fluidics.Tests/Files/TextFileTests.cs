using Fluidics.Files;

namespace Fluidics.Tests;

public class TextFileTests
{
    [Theory]
    [InlineData("53 70 C3 BC 6C 65 6E", "Sp\u00FClen")]
    [InlineData("53 70 FC 6C 65 6E 20 80", "Sp\u00FClen \u20AC")]
    [InlineData("C3 BC 0A FC", "\u00FC\n\u00FC")]
    [InlineData("EF BB BF CE BC 0A B5", "\u03BC\n\u00B5")]
    [InlineData("84 46 75 DF 93", "\u201EFu\u00DF\u201C")]
    [InlineData("FF FE FC 00", "\u00FC")]
    [InlineData("00 41 00 FC", "A\u00FC")]
    public void Text_reads_the_same_however_it_was_saved_or_added_to(string bytes, string text) =>
        Assert.Equal(text, TextFile.Decode(Hex(bytes)));

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void Writing_through_a_link_keeps_the_link_and_the_permissions()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        var (file, link) = (Path.Combine(folder, "shared.psd1"), Path.Combine(folder, "rig.psd1"));
        File.WriteAllText(file, "a longer text from before");
        File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(link, file);
        TextFile.Write(link, "new");
        Assert.Equal(
            ("new", file, UnixFileMode.UserRead | UnixFileMode.UserWrite),
            (File.ReadAllText(file), new FileInfo(link).LinkTarget, File.GetUnixFileMode(file))
        );
        Assert.Equal(2, Directory.GetFiles(folder).Length);
        Directory.Delete(folder, recursive: true);
    }
}
