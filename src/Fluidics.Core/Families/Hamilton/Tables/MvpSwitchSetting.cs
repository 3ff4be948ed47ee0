namespace Fluidics.Hamilton;

/// <summary>How to set one switch on the back of an MVP/4.</summary>
public sealed class MvpSwitchSetting
{
    internal MvpSwitchSetting(string name, string setting, string meaning) =>
        (Switch, Setting, Meaning) = (name, setting, meaning);

    /// <summary>Address for the rotary switch, or DIP 1 to DIP 8.</summary>
    public string Switch { get; }

    /// <summary>0 to F for the rotary switch; On or Off for the others.</summary>
    public string Setting { get; }

    public string Meaning { get; }

    public override string ToString() => $"{Switch}: {Setting}";
}
