using Fluidics.Elveflow;
using Fluidics.Lines;

namespace Fluidics.Tests.Elveflow;

/// <summary>The Valve Hub manual's own frames, against the driver alone and against the simulator alone.</summary>
public class ValveHubManualTests
{
    private static ScriptedPort Greeting() =>
        new ScriptedPort()
            .ExpectText("<_IDN_?\n", ">_IDN_?|00|VALVE_HUB_\n")
            .ExpectText("<DEVSN?\n", ">DEVSN?|00|V00001\n")
            .ExpectText("<FIRMV?\n", ">FIRMV?|00|v01.03.01\n");

    [Fact]
    public void The_driver_sends_and_reads_the_manuals_frames()
    {
        using var port = Greeting()
            .ExpectText("<VALVE?:4\n", ">VALVE?|00|04:01\n")
            .ExpectText("<VALVE!:4:1\n", ">VALVE!|00|04:01\n")
            .ExpectText("<VALVE?:4\n", ">VALVE?|00|04:01\n")
            .ExpectText("<VALVS!:65535\n", ">VALVS!|00|65535\n")
            .ExpectText("<VALVS?\n", ">VALVS?|00|65535\n")
            .ExpectText("<PINGA?\n", ">PINGA?|00|65535\n")
            .ExpectText("<STOP_?\n", ">STOP_?|00|00\n")
            .ExpectText("<STOP_!:1\n", ">STOP_!|00|01\n")
            .ExpectText("<STOP_?\n", ">STOP_?|00|01\n")
            .ExpectText("<VALVS!:6\n", ">VALVS!|00|00006\n")
            .ExpectText("<VALVS?\n", ">VALVS?|00|00006\n")
            .ExpectText("<VALVS!:22\n", ">VALVS!|00|00022\n")
            .ExpectText("<VALVS?\n", ">VALVS?|00|00022\n")
            .ExpectText("<RESET\n");
        using var hub = port.Connect<ValveHub>(DeviceType.ValveHub);

        Assert.Equal(("V00001", "v01.03.01", 230400), (hub.SerialNumber, hub.Firmware, hub.BaudRate));
        Assert.Equal(ValveState.On, hub.GetValve(4).State);
        hub.SetValves([4], ValveState.On);
        hub.SetRegister(65535);
        Assert.Equal(Enumerable.Range(1, 16), hub.GetStatus().OpenValves);
        hub.Suspend();
        hub.SetRegister(6);
        hub.SetRegister(22);
        hub.Restart(new WaitOptions { NoWait = true });
        port.AssertDone();
    }

    [Theory]
    [InlineData("<_IDN_?\n", ">_IDN_?|00|VALVE_HUB_\n", 22)]
    [InlineData("<DEVSN?\n", ">DEVSN?|00|V00001\n", 18)]
    [InlineData("<FIRMV?\n", ">FIRMV?|00|v01.03.01\n", 21)]
    [InlineData("<VALVE?:4\n", ">VALVE?|00|04:01\n", 17)]
    [InlineData("<VALVE!:4:1\n", ">VALVE!|00|04:01\n", 17)]
    [InlineData("<VALVS?\n", ">VALVS?|00|65535\n", 17)]
    [InlineData("<VALVS!:65535\n", ">VALVS!|00|65535\n", 17)]
    [InlineData("<VALVS!:22\n", ">VALVS!|00|00022\n", 17)]
    [InlineData("<PINGA?\n", ">PINGA?|00|65535\n", 17)]
    [InlineData("<STOP_?\n", ">STOP_?|00|00\n", 14)]
    [InlineData("<STOP_!:1\n", ">STOP_!|00|01\n", 14)]
    [InlineData("<RESET\n", "", 0)]
    public void The_simulator_answers_with_the_manuals_bytes_and_lengths(string request, string reply, int length)
    {
        using var bench = new Bench(DeviceType.ValveHub);
        bench.RawText("<VALVS!:65535\n");
        var answer = bench.RawText(request);
        Assert.Equal((reply, length), (answer, answer.Length));
    }

    [Theory]
    [InlineData("<VALVE?:17\n", ">VALVE?|C0|\n")]
    [InlineData("<VALVE!:0:1\n", ">VALVE!|C0|\n")]
    [InlineData("<DEVSN!:1\n", ">DEVSN!|L0|\n")]
    [InlineData("<PRESS?\n", ">PRESS?|I0|\n")]
    [InlineData("<VALVS!:65536\n", ">VALVS!|B0|\n")]
    [InlineData("<VALVE!:1:2\n", ">VALVE!|B0|\n")]
    [InlineData("<STOP_!:1\n<VALVE!:1:1\n", ">STOP_!|00|01\n>VALVE!|P0|\n")]
    [InlineData("<VALVS!6\n", "")]
    public void The_simulator_refuses_what_the_manual_does(string request, string reply)
    {
        using var bench = new Bench(DeviceType.ValveHub);
        Assert.Equal(reply, bench.RawText(request));
        Assert.Equal(">VALVS?|00|00000\n", bench.RawText("<VALVS?\n"));
    }

    [Theory]
    [InlineData("C0", "no such channel")]
    [InlineData("L0", "cannot be written")]
    [InlineData("I0", "cannot be processed")]
    [InlineData("P0", "Resume-ValveHub")]
    [InlineData("B0", "out of bounds")]
    [InlineData("Z9", "do not list")]
    public void A_refusal_carries_its_code_and_is_not_retried(string code, string words)
    {
        using var port = Greeting().ExpectText("<VALVE!:4:1\n", $">VALVE!|{code}|\n");
        using var hub = port.Connect<ValveHub>(DeviceType.ValveHub);
        var error = Fails(FluidError.DeviceRefused, () => hub.SetValves([4], ValveState.On));
        Assert.Equal(code, error.DeviceCode);
        Assert.Contains(words, error.Message);
        Assert.True(port.Clock.Now < DeviceLink.DefaultTimeout);
    }

    [Theory]
    [InlineData(">VALVE?|00|04:01\r\n")]
    [InlineData(">VALVE!|00|04:01\n")]
    [InlineData("\0\u00FF>VALVE?|00|04:01\n\u00FF")]
    [InlineData("Valve Hub [v1] booting...\r\n>VALVE?|00|04:01\n")]
    [InlineData(">VALVE?|00|0>VALVE?|00|04:01\n")]
    [InlineData(">VALVE?|00|05:00\n>VALVS?|00|00000\n>VALVE?|00|04:01\n")]
    [InlineData(">48V200:VALVE?|00|04:00\n>VALVE?|00|04:01\n")]
    [InlineData("<VALVE?:4\n>VALVE?|00|04:01\n")]
    public void The_reply_is_found_among_other_bytes(string received)
    {
        using var port = Greeting().ExpectText("<VALVE?:4\n", received);
        using var hub = port.Connect<ValveHub>(DeviceType.ValveHub);
        Assert.Equal(ValveState.On, hub.GetValve(4).State);
    }

    [Theory]
    [InlineData(">PRESS?|00|00:100.00\n")]
    [InlineData(">48V200:PRESS?|00|00:100.00\n")]
    [InlineData("[48V200:PRESS?|00|00:100.00\n")]
    public void A_routed_reply_may_repeat_the_serial_number(string reply)
    {
        var request = ElveflowRequest.Read("PRESS", "00").To("48V200");
        Assert.Equal(Ascii("[48V200:PRESS?:00\n"), request.Encode(0));
        Assert.Equal(
            ["00", "100.00"],
            request.Decode(CodecProperties.Feed(request, request.Encode(0), Ascii(reply))!).Values
        );
    }

    [Theory]
    [InlineData(">VALVE?|00|04:01\n")]
    [InlineData(">VALVE?|C0|\r\n")]
    public void The_codec_takes_any_split_and_any_noise(string frame)
    {
        static Request<ElveflowReply> Query() => ElveflowRequest.Read("VALVE", "4");
        CodecProperties.CutsAnywhere(Query, Ascii(frame));
        CodecProperties.SurvivesNoise(Query, Ascii(frame), ElveflowRequest.Describe);
    }
}
