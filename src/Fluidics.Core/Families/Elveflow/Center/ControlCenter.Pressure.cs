using Fluidics.Lines;

namespace Fluidics.Elveflow;

public sealed partial class ControlCenter
{
    private static readonly TimeSpan PressurePoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan PressureTimeout = TimeSpan.FromSeconds(5);

    public ControlCenterPressure GetPressure(string serialNumber, CancellationToken cancel = default)
    {
        var serial = ModuleValues.Serial(serialNumber, "SerialNumber");
        var reply = Send(
            ElveflowRequest.Read("PRESS", "00").Expecting(reply => LastNumber(reply) is not null).To(serial),
            cancel
        );
        return new ControlCenterPressure(Name, serial, LastNumber(reply)!.Value);
    }

    /// <summary>Sets a pressure controller, and waits until it reads back near that value.</summary>
    /// <param name="serialNumber">Null for the only pressure controller.</param>
    /// <param name="tolerance">How near, in millibars. By default 5, or 2% of the value if that is more.</param>
    public ControlCenterPressure SetPressure(
        string? serialNumber,
        double millibar,
        double? tolerance = null,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    )
    {
        var serial = serialNumber is null ? null : ModuleValues.Serial(serialNumber, "SerialNumber");
        millibar = ModuleValues.Pressure(millibar, "Millibar");
        tolerance = tolerance is { } given ? ModuleValues.Hundredths(given, 0, "Tolerance") : null;
        using var scope = BeginChange(ref cancel);
        serial ??= OnlyPressureController(cancel);
        WritePressure(serial, millibar, cancel);
        return AwaitPressure(serial, millibar, tolerance, wait, cancel);
    }

    internal string[] PressureControllers(CancellationToken cancel) =>
        [
            .. GetModules(cancel)
                .Where(module => module.ModuleType == ModuleType.PressureController)
                .Select(module => module.SerialNumber),
        ];

    internal string OnlyPressureController(CancellationToken cancel) =>
        PressureControllers(cancel) switch
        {
            [var only] => only,
            [] => throw Fail(
                FluidError.DeviceNotFound,
                "No pressure controller is plugged in. Check its cable; Get-ControlCenterModule lists the modules."
            ),
            var several => throw Fail(
                FluidError.DeviceNotFound,
                $"Several pressure controllers are plugged in: {string.Join(", ", several)}. "
                    + "Give the SerialNumber of one."
            ),
        };

    // The module's own manual is not at hand, so whether its reply repeats the index is not known.
    private static double? LastNumber(ElveflowReply reply) =>
        reply.Values is [.., var last] ? ModuleValues.Read(last) : null;

    private void WritePressure(string serial, double millibar, CancellationToken cancel)
    {
        var request = ElveflowRequest.Write(Effect.Setting, "PRESS", "00", Numbers.Format(millibar, "0.00")).To(serial);
        double? Mismatch() =>
            LastNumber(Send(request, cancel)) is { } echo && Math.Abs(echo - millibar) > 0.011 ? echo : null;

        // A second write mends a request that was damaged on the way.
        if (Mismatch() is not null && Mismatch() is { } taken)
        {
            throw Fail(
                FluidError.VerifyFailed,
                $"{serial} was asked for {Numbers.Format(millibar)} mbar and took {Numbers.Format(taken)}. "
                    + "Check the range of the controller."
            );
        }
    }

    private ControlCenterPressure AwaitPressure(
        string serial,
        double millibar,
        double? tolerance,
        WaitOptions? wait,
        CancellationToken cancel
    )
    {
        var near = tolerance ?? Math.Max(5, Math.Abs(millibar) * 0.02);
        var polls = new PollLoop(Clock, wait, expected: null, PressureTimeout);
        while (true)
        {
            var reading = GetPressure(serial, cancel);
            if (wait?.NoWait == true || Math.Abs(reading.Millibar - millibar) <= near + 1e-9)
            {
                return reading;
            }

            if (!polls.Next(PressurePoll, $"{reading}, going to {Numbers.Format(millibar)}", cancel))
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"{serial} is set to {Numbers.Format(millibar)} mbar, but reads "
                        + $"{Numbers.Format(reading.Millibar)} after {Durations.Format(polls.Timeout!.Value)}. "
                        + "Check the pressure supply and the tubing, and that no sequencer or feedback loop drives it."
                );
            }
        }
    }
}
