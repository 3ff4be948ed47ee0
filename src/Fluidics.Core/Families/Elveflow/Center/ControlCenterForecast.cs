namespace Fluidics.Elveflow;

/// <summary>Lists the modules once for a whole sheet, and refuses a pressure that has no controller.</summary>
internal sealed class ControlCenterForecast(string name) : Forecast
{
    private string[]? _controllers;

    public override void Read(FluidDevice device, CancellationToken cancel) =>
        _controllers = ((ControlCenter)device).Pressures.Controllers(cancel);

    public override Refusal? Take(Change change) =>
        _controllers is not null && (change as PressureChange)?.Objection(name, _controllers) is { } reason
            ? new Refusal(reason, IsAboutValue: true)
            : null;
}
