using Fluidics.Modbus;
using Fluidics.Simulation;

namespace Fluidics.Tests.Fluidra;

/// <summary>Scripts of literal frames, for which the CRC is added.</summary>
internal static class AmpvScript
{
    public const string Identity = "0B 03 1A 000B 0000 0002 0003 0004 0005 0000 0004 0005 0009 000A 000B 000C";

    public static byte[] Frame(string body) => ModbusFrame.Seal(Hex(body));

    /// <summary>A port that is ready for the one query of connecting.</summary>
    public static ScriptedPort Port() => new ScriptedPort().Answer("0B 03 00 00 00 0D", Identity);

    public static ScriptedPort Answer(this ScriptedPort port, string request, string reply) =>
        port.Expect(Frame(request), new Burst(Frame(reply)));
}
