namespace Fluidics.Elveflow;

/// <summary>A suspended hub opens no valve, and no row can resume it.</summary>
internal sealed class ValveHubForecast(string name) : Forecast
{
    private bool _isSuspended;

    public override void Read(FluidDevice device, CancellationToken cancel) =>
        _isSuspended = ((ValveHub)device).IsSuspended(cancel);

    public override Refusal? Take(Change change) =>
        _isSuspended && change.StartsFlow
            ? new Refusal($"{name} is suspended, so it opens no valve. Run Resume-ValveHub first.")
            : null;
}
