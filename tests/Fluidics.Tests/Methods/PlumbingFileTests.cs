namespace Fluidics.Tests.Methods;

public sealed class PlumbingFileTests
{
    private const string Feed = "Feeds = @{ f = @{ Start = 'pump Start'; Stop = 'pump Stop' } }\n";

    [Theory]
    [InlineData("Routes = @{ A = 'valv Position 1' }", "Routes.A", "Did you mean 'valve'")]
    [InlineData("Routes = @{ A = 'valve Position 9' }", "Routes.A", "out of range")]
    [InlineData("Routes = @{ A = 'hub On Waste' }", "Routes.A", "Chamber, Acid, Base")]
    [InlineData("Routes = @{ A = 'valve' }", "Routes.A", "has no action")]
    [InlineData("Routes = @{ A = @() }", "Routes.A", "has no step")]
    [InlineData("Routes = @{ A = $null }", "Routes.A", "has no step")]
    [InlineData("Routes = @{ A = @{ Tube = '1 mL' } }", "Routes.A", "Steps is missing")]
    [InlineData("Routes = @{ A = @{ Steps = 'hub On 1'; Tube = 5 } }", "Routes.A.Tube", "not a volume")]
    [InlineData("Routes = @{ A = @{ Steps = 'hub On 1'; Tube = 1,5mL } }", "Routes.A.Tube", "a list")]
    [InlineData("Routes = @{ A = @{ Steps = 'hub On 1'; Availabel = '1 mL' } }", "Routes.A.Availabel", "'Available'")]
    [InlineData(Feed + "Routes = @{ A = @{ Steps = 'hub On 1'; Feed = 'g' } }", "Routes.A.Feed", "Give one of f")]
    [InlineData("Feeds = @{ f = @{}; g = @{} }; Routes = @{ A = 'hub On 1' }", "Routes.A", "needs a Feed")]
    [InlineData("Routes = @{ PUMP = 'hub On 1' }", "Routes.PUMP", "A device has this name too")]
    [InlineData("Routes = @{ 'A*' = 'hub On 1' }", "Routes.A*", "wildcard")]
    [InlineData("Routes = @{ A = 'hub On 1' }; Signals = @{ a = @{ Path = 's' } }", "Signals.a", "A route has this")]
    [InlineData(
        "Routes = @{ A = @{ Steps = 'hub On 1'; Available = '1 mL' }; B = @{ Steps = 'hub On 2'; Liquid = 'a'; "
            + "Available = '2 mL' } }",
        "Routes.B.Available",
        "one reservoir"
    )]
    [InlineData("Feeds = @{ f = 'pump Start' }", "Feeds.f", "a table")]
    [InlineData("Feeds = @{ f = @{ Flow = '5 mL' } }", "Feeds.f.Flow", "not a flow")]
    [InlineData(
        "Feeds = @{ f = @{ Start = 'pump Start'; Stop = 'pump Start' } }",
        "Feeds.f.Stop",
        "nothing would stop"
    )]
    [InlineData("Feeds = @{ f = @{ Speeds = @{ fast = 'pump StrokeDelay 1' } } }", "Feeds.f.Speeds.fast", "not a flow")]
    [InlineData("Feeds = @{ f = @{ Speeds = @{ '1 mL/min' = '' } } }", "Feeds.f.Speeds.1 mL/min", "no step")]
    [InlineData("Signals = @{ s = @{} }", "Signals.s", "Path is missing")]
    [InlineData("Signals = @{ s = @{ Path = '' } }", "Signals.s.Path", "no name of a file")]
    [InlineData("Signals = @{ s = @{ Path = './rig.psd1' } }", "Signals.s.Path", "the rig file itself")]
    [InlineData("Interlocks = @(@{ While = 'pump Start' })", "Interlocks", "either While and Require")]
    [InlineData("Interlocks = @(@{ Never = 'hub On 1'; Require = 'hub On 2' })", "Interlocks", "either While")]
    [InlineData("Interlocks = @(@{ Never = 'valve Initialize', 'hub On 1' })", "Interlocks", "not a state")]
    [InlineData("Interlocks = @(@{ Never = 'center Run 0', 'hub On 1' })", "Interlocks", "not a state")]
    [InlineData(
        "Interlocks = @(@{ While = 'pump Start'; Require = 'valve Position 1', 'valve Position 2' })",
        "Interlocks",
        "can never hold together"
    )]
    public void A_bad_entry_is_named_by_its_key(string plumbing, string key, string advice)
    {
        var message = Fails(FluidError.InvalidFile, () => PlumbedBench.Parse(plumbing)).Message;
        Assert.Contains("has a problem:", message);
        Assert.Contains($"({key}", message);
        Assert.Contains(advice, message);
    }

    [Fact]
    public void All_problems_come_at_once() =>
        Assert.Contains("has 5 problems", Fails(FluidError.InvalidFile, () => PlumbedBench.Parse(
                    """
                    Feeds = @{ f = @{ Start = 'pump Go' } }
                    Routes = @{ A = 'hub On 17', 'x On 1' }
                    Signals = @{ s = @{ Pth = 'a' } }
                    Interlocks = @(@{ Never = 'pool Mode Dry' })
                    """
                )).Message);

    [Fact]
    public void A_safe_state_must_keep_the_interlocks() =>
        Assert.Contains(
            "SafeState",
            Fails(FluidError.InvalidFile, () =>
                PlumbedBench.Parse(PlumbedBench.Guarded, "SafeState = 'On Acid Base'")
            ).Message
        );

    [Fact]
    public void A_step_may_have_no_break_spaces()
    {
        var rig = Fluidics.Rigs.RigFile.Parse(
            """
            @{ Version = 1
               Devices = @{ hub = @{ Type = 'ValveHub'; Port = 'COM1'; SafeState = 'On~1~2' } }
               Routes = @{ A = 'hub~On~3~4' } }
            """.Replace('~', '\u00A0'),
            "rig.psd1"
        );
        Assert.Equal(["Valve 1", "Valve 2"], rig.Devices[0].SafeState[0].Result.Select(state => state.Part));
        Assert.Equal(["Valve 3", "Valve 4"], rig.Plumbing.Routes[0].Steps[0].Change.Result.Select(state => state.Part));
    }

    [Fact]
    public void A_step_may_name_a_device_with_a_space_and_a_signal_counts_from_the_rig()
    {
        var rig = Fluidics.Rigs.RigFile.Parse(
            """
            @{ Version = 1
               Devices = @{ hub = @{ Type = 'ValveHub'; Port = 'COM1' }; 'hub 2' = @{ Type = 'ValveHub'; Port = 'COM2' } }
               Routes = @{ A = 'HUB 2 on 3', 'hub On 2' }; Signals = @{ s = @{ Path = 'io\sync.txt' } } }
            """,
            Path.Combine(Path.GetTempPath(), "rig.psd1")
        );
        Assert.Equal(["hub 2", "hub"], rig.Plumbing.Routes[0].Steps.Select(step => step.Device));
        Assert.Equal(Path.Combine(Path.GetTempPath(), "io", "sync.txt"), rig.Plumbing.Signals[0].Path);
    }
}
