namespace Fluidics.Xavitech;

// What reading alone can tell about a pump and its firmware.
public sealed partial class XavitechPump
{
    internal override IEnumerable<Inspection> Inspections() =>
        [
            new("Addressing", _ =>
                (
                    CheckResult.Info,
                    Target.IsGeneralCall
                        ? "General call, which every pump on the line obeys. "
                            + "With several, give each its NetID or serial number."
                        : $"The pump answers to {Target}."
                )
            ),
            new("Firmware reply", InspectFirmware),
            new("Max current", InspectMaxCurrent),
            new("EEPROM lock", InspectLock),
            new("Stroke delay", cancel => (CheckResult.Info, Numbers.Format(ReadStrokeDelay(cancel)))),
            new("Settings", InspectSettings),
            new("Start and stop", cancel => (
                    CheckResult.Info,
                    $"RAM {PumpMap.Run} holds {ReadRam(PumpMap.Run, cancel)} and RAM "
                        + $"{PumpMap.SecondStop} holds {ReadRam(PumpMap.SecondStop, cancel)}. "
                        + RunWord.ShowsStart switch
                        {
                            true => "A start shows there, so a run sees the pump stop. ",
                            false => "A start does not show there, so a run cannot see the pump stop. ",
                            null => "",
                        }
                        + "No read shows whether a start works after a stop without a reset."
                )),
        ];

    private (CheckResult, string) InspectFirmware(CancellationToken cancel)
    {
        var reply = ReadFirmware(cancel);
        var name = reply.Data[0] == PumpMap.KnownFirmware ? "version 35.0" : "which the manual does not name";
        return (
            CheckResult.Info,
            $"{(reply.Frame.Length == 1 ? "One byte" : "Three bytes")} ({ByteString.Hex(reply.Frame)}): "
                + $"code {reply.Data[0]}, {name}."
        );
    }

    private (CheckResult, string) InspectMaxCurrent(CancellationToken cancel)
    {
        var (now, stored) = (ReadMaxCurrent(cancel), ReadStoredMaxCurrent(cancel));
        return now == stored
            ? (CheckResult.Pass, $"{now}, as stored.")
            : (CheckResult.Info, $"{now}, and {stored} after a reset or a power cut.");
    }

    private (CheckResult, string) InspectSettings(CancellationToken cancel) =>
        Keeper.FindLosses(this, cancel).Select(loss => loss.Finding).ToArray() is [_, ..] losses
            ? (
                CheckResult.Warning,
                $"{string.Join(". ", losses)}, as after a power cut. The next start puts that back."
            )
            : (CheckResult.Pass, "Nothing that was set has been lost.");

    private (CheckResult, string) InspectLock(CancellationToken cancel) =>
        ReadRam(PumpMap.EepromUnlock, cancel) switch
        {
            0 => (CheckResult.Pass, "Locked."),
            var value => (
                CheckResult.Warning,
                $"RAM {PumpMap.EepromUnlock} holds {value}, so the EEPROM may be open to stray writes. "
                    + "Write 0 there, or restart the pump."
            ),
        };

    internal int ReadRam(int offset, CancellationToken cancel) =>
        ReadWord(XavitechMemory.Ram, offset, isOneByteValue: false, cancel);
}
