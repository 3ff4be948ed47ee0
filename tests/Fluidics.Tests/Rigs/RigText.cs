using Fluidics.Rigs;

namespace Fluidics.Tests.Rigs;

internal static class RigText
{
    /// <summary>A rig file whose one device, named unit, has this entry.</summary>
    public static RigFile Load(string entry)
    {
        var path = Path.Combine(Path.GetTempPath(), $"fluidics-{Guid.NewGuid()}.psd1");
        File.WriteAllText(path, $"@{{ Version = 1; Devices = @{{ unit = @{{ {entry} }} }} }}");
        try
        {
            return RigFile.Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
