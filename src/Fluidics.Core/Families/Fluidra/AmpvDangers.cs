namespace Fluidics.Fluidra;

/// <summary>Why the user is asked first.</summary>
internal static class AmpvDangers
{
    public const string Waste = "Waste drains the pool, and can empty it.";
    public const string WatchdogToWaste =
        "A silent bus will then send the valve to Waste with nothing to bring it back, which can empty the pool.";
    public const string NoWatchdog =
        "No watchdog would end this Waste. A disconnect or an exit ends it, but if this process is killed or the line "
        + "fails, the pool goes on draining. Set-AmpvMode sets the watchdog.";
    public const string Address = "Scripts and controllers that use the old address will no longer reach the valve.";
    public const string Line = "Scripts and controllers that use the old line settings will no longer reach the valve.";
    public const string Manual = "In manual mode the valve no longer stops the pump before it turns.";

    /// <summary>Any valid frame feeds the watchdog, whichever unit it is for (manual 7.5.1).</summary>
    public const string SharedBus =
        "Traffic to any unit on this line feeds the valve's watchdog, "
        + "so it only ends Waste once the whole line is silent.";

    public const string Gateway =
        "Other masters behind a Modbus TCP gateway feed the valve's watchdog, which then cannot end Waste, "
        + "and a gateway that resends by itself can repeat a request.";
}
