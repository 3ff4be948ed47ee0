using Fluidics.Modbus;
using Fluidics.Simulation;

namespace Fluidics.Tests.Fluidra;

/// <summary>Scripts of literal frames, for which the CRC is added.</summary>
internal static class AmpvScript
{
    public const string Identity = "0B 03 1A 000B 0000 0002 0003 0004 0005 0000 0004 0005 0009 000A 000B 000C";

    public static byte[] Frame(string body) => ModbusFrame.Seal(Hex(body));

    /// <summary>A port that is ready for the queries of connecting.</summary>
    public static ScriptedPort Port() => new ScriptedPort().AnswerAsValve("0B");

    /// <summary>Answers the queries of connecting, by default as a valve that filters.</summary>
    public static ScriptedPort AnswerAsValve(
        this ScriptedPort port,
        string unit,
        string statusAlarmsInputs = "0180 0000 0402",
        string backwashes = "0005",
        string times = "0000 0000"
    ) =>
        port.Answer($"{unit} 03 00 00 00 0D", unit + Identity[2..])
            .Answer($"{unit} 04 00 00 00 07", $"{unit} 04 0E {statusAlarmsInputs} 0000 0000 0000 0019")
            .Answer($"{unit} 03 00 13 00 01", $"{unit} 03 02 {backwashes}")
            .Answer($"{unit} 03 00 20 00 02", $"{unit} 03 04 0000 0000")
            .Answer($"{unit} 03 00 24 00 04", $"{unit} 03 08 {times} 0000 0007")
            .Answer($"{unit} 03 00 30 00 05", $"{unit} 03 0A 0000 0000 0000 0000 0000");

    public static ScriptedPort Answer(this ScriptedPort port, string request, string reply) =>
        port.Expect(Frame(request), new Burst(Frame(reply)));
}
