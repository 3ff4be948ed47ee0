using Fluidics.Rigs;

namespace Fluidics.Tests.Rigs;

public class RigFileTests
{
    private const string Hub = "Type = 'ValveHub'; Port = 'COM4'";
    private const string Center = "Type = 'ControlCenter'; Port = 'COM3'";

    [Theory]
    [InlineData("Port = 'COM4'", "Type is missing")]
    [InlineData("Typ = 'Mvp'; Port = 'COM4'", "Did you mean 'Type'?")]
    [InlineData("Type = 'Hub'; Port = 'COM4'", "Give one of ValveHub, ControlCenter")]
    [InlineData("Type = 'Mvp'", "Port is missing")]
    [InlineData("Type = 'Mvp'; Prot = 'COM4'", "Did you mean 'Port'?")]
    [InlineData("Type = 'Mvp'; Port = ''", "is not a port name")]
    [InlineData("Type = 'Mvp'; Port = 'COM4', 'COM5'", "This is a list")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Address = 16", "(Devices.a.Address)")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Timeout = 500", "has no unit")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; ReadOnly = 'no'", "Give $true or $false")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; SerialNumber = '1'", "does not tell its serial number")]
    [InlineData(
        "Type = 'Mvp'; Port = 'COM4'; Positions = @{ Buffer = 9 }; SafeState = 'Position Buffer'",
        "Give 1 to 8"
    )]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Positions = @{ 3 = 'Buffer' }", "Write the name first")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Valves = @{ Buffer = 1 }", "Positions")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Protocol = 'Can'; Settings = @{ ValveType = 3 }", "CAN has no query")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; Settings = @{ ValveType = 5 }", "is not known")]
    [InlineData("Type = 'Mvp'; Port = 'COM4'; SafeState = 'Command s1h26001R'", "is no safe state")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; SafeState = 'Mode Waste 30s'", "is no safe state")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; Settings = @{ BackwashTime = '641s' }", "out of range")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; Settings = @{ BackwashTime = 1.5s }", "finer than the device counts")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; Settings = @{ BackwashTime = '1,5min' }", "has a comma")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; Settings = @{ BackwasTime = '1min' }", "Did you mean 'BackwashTime'?")]
    [InlineData("Type = 'Ampv'; Port = 'COM4'; BackwashTime = '1min'", "belongs inside Settings")]
    [InlineData("Type = 'Xavitech'; Port = 'COM4'; Settings = @{ StrokeDelay = 5,000 }", "This is a list")]
    [InlineData(Hub + "; Valves = @{ 'In, left' = 1 }", "cannot hold a comma")]
    [InlineData(Hub + "; SafeState = 'On Vent'", "'Vent' is not known")]
    [InlineData(Hub + "; SafeState = 'Open 1'", "Use one of On, Off, Only")]
    [InlineData("Type = 'ValveHub'; Via = 'nowhere'; SerialNumber = '48H100'", "The rig has no device 'nowhere'")]
    [InlineData("Type = 'ValveHub'; Via = 'a'; SerialNumber = '48H100'", "Name a device of type ControlCenter")]
    [InlineData(Center + "; Programs = @{ 5 = @{ Steps = @() } }", "Channel 5 is out of range")]
    [InlineData(Center + "; Programs = @{ 0 = @{ Name = 'x' } }", "just one of Steps, Path and StepCount")]
    [InlineData(Center + "; Programs = @{ 0 = @{ Stpes = @() } }", "Did you mean 'Steps'?")]
    [InlineData(Center + "; Programs = @{ 0 = @{ Steps = @() }; '00' = @{ Steps = @() } }", "Channel 0 is given twice")]
    [InlineData(Center + "; Programs = @{ 0 = @{ Steps = @{ Goto = 'top'; Count = 1 } } }", "'top'")]
    [InlineData(Center + "; Programs = @{ 0 = @{ Path = 'missing.psd1' } }", "there is no such file")]
    [InlineData(
        Center + "; Programs = @{ 0 = @{ StepCount = 1; Fingerprint = 'abc' } }",
        "is not one that Fluidics wrote"
    )]
    public void A_mistake_is_one_problem_with_its_line(string entry, string expected)
    {
        var message = Problems($"a = @{{ {entry} }}");

        Assert.StartsWith("rig.psd1 has a problem:\nLine 2, ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData($"a = @{{ {Hub} }}\nb = @{{ Type = 'ValveHub'; Port = 'com4' }}", "same unit as a on line 2")]
    [InlineData(
        "a = @{ Type = 'Ampv'; Port = 'COM6' }\nb = @{ Type = 'Ampv'; Port = 'COM6'; Address = 11 }",
        "same unit as a"
    )]
    [InlineData(
        "a = @{ Type = 'Ampv'; Port = 'COM6' }\nb = @{ Type = 'Ampv'; Port = 'COM6'; Address = 12; BaudRate = 19200 }",
        "same line settings"
    )]
    [InlineData($"a = @{{ {Hub} }}\nb = @{{ Type = 'ControlCenter'; Port = 'COM4' }}", "is alone on its port")]
    [InlineData(
        $"center = @{{ {Center} }}\nb = @{{ Type = 'ValveHub'; Via = 'centre'; SerialNumber = '48H100' }}",
        "Did you mean 'center'?"
    )]
    [InlineData($"center = @{{ {Center} }}\nb = @{{ Type = 'ValveHub'; Via = 'center' }}", "SerialNumber is missing")]
    [InlineData(
        $"center = @{{ {Center} }}\n"
            + $"b = @{{ Type = 'ValveHub'; Port = 'COM4'; Via = 'center'; SerialNumber = '48H100' }}",
        "Remove Port, or Via"
    )]
    [InlineData(
        $"center = @{{ {Center} }}\nb = @{{ Type = 'Ampv'; Via = 'center'; SerialNumber = '1' }}",
        "cannot be reached through another device"
    )]
    [InlineData($"center = @{{ {Center} }}\n'hub*' = @{{ {Hub} }}", "wildcard")]
    public void Devices_must_fit_together(string devices, string expected)
    {
        var message = Problems(devices);

        Assert.StartsWith("rig.psd1 has a problem:\nLine 3, ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("@{ Devices = @{} }", "Add the line Version = 1")]
    [InlineData("@{ Version = 2; Units = @{} }", "Update the Fluidics module")]
    [InlineData("@{ Version = 1; Devcies = @{} }", "Did you mean 'Devices'?")]
    [InlineData("@{ Version = 1; Devices = @( @{ Name = 'a' } ) }", "Give a table")]
    [InlineData("@{ ModuleVersion = '1.0'; Author = 'Lab' }", "not a rig file")]
    public void The_file_must_be_a_rig_of_a_known_version(string text, string expected)
    {
        var message = Fails(FluidError.InvalidFile, () => RigFile.Parse(text, "rig.psd1")).Message;

        Assert.Contains("has a problem", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void All_problems_come_at_once_in_the_order_of_their_lines()
    {
        var message = Problems(
            "m = @{ Type = 'ValveHub'; Via = 'x'; SerialNumber = '48H100' }\n"
                + "a = @{ Type = Mvp; Port = 'COM5'\nAdress = 1\nPositions = @{ B = 0 } }"
        );

        Assert.Equal(
            ["rig.psd1 has 4 problems:", "Line 2", "Line 3", "Line 4", "Line 5"],
            message.Split('\n').Select(line => line.Split(',')[0])
        );
    }

    private static string Problems(string devices) =>
        Fails(FluidError.InvalidFile, () =>
            RigFile.Parse($"@{{ Version = 1; Devices = @{{\n{devices}\n}} }}", "rig.psd1")
        ).Message;
}
