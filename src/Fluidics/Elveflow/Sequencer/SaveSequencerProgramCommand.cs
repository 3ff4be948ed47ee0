using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Save, "SequencerProgram", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class SaveSequencerProgramCommand : ChannelChangeCmdlet
{
    internal const string Danger = "This overwrites the program that is stored in EEPROM.";

    private protected override PlannedChange Plan(ControlCenter device) =>
        ForEachChannel(device, "Save", device.SaveProgram, Danger);
}
