namespace Fluidics.Xavitech;

/// <summary>
/// The word of RAM that starts and stops a pump. The manual does not say that it reads as it was written, so a zero
/// there counts as a stopped pump only once a start has been seen to show.
/// </summary>
internal sealed class PumpRunWord
{
    /// <summary>Null until it has been read after a start.</summary>
    public bool? ShowsStart { get; private set; }

    /// <summary>Only a run has a use for the word, so only a run's first start reads it.</summary>
    public void Start(XavitechPump pump, ChangeSource source, CancellationToken cancel)
    {
        void Write() => pump.WriteWord(XavitechMemory.Ram, PumpMap.Run, PumpMap.RunValue, cancel);
        bool Shows() => pump.ReadRam(PumpMap.Run, cancel) == PumpMap.RunValue;

        Write();
        source.Confirmed(PumpRequest.ShortQuiet);
        if (source.Holder is null || ShowsStart is not null)
        {
            return;
        }

        // A power cut before the read looks the same as a word that never shows, so a no needs a second start.
        var shows = Shows();
        if (!shows)
        {
            Write();
            shows = Shows();
        }

        ShowsStart = shows;
    }

    /// <summary>Whether two reads show that the pump is not as it should be.</summary>
    public bool Contradicts(bool isStarted, XavitechPump pump, CancellationToken cancel)
    {
        bool IsWrong() => pump.ReadRam(PumpMap.Run, cancel) == (isStarted ? 0 : PumpMap.RunValue);
        return (isStarted ? ShowsStart == true : ShowsStart != false) && IsWrong() && IsWrong();
    }
}
