using Fluidics.Lines;

namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    /// <summary>
    /// Gives the valve an address that nothing on the line answers to, finds it again, and follows it.
    /// </summary>
    public AmpvLocation SetAddress(int newAddress, CancellationToken cancel = default)
    {
        var wanted = AmpvMap.Check(AmpvMap.Address, newAddress, "NewAddress");
        using var scope = BeginChange(ref cancel);
        ThrowIfGuarding("its address");
        if (Link.Shared.Connections > 1)
        {
            throw Fail(
                FluidError.InvalidArgument,
                "Another connection uses this valve, and would lose it. "
                    + "Nothing was changed. Disconnect the other one first."
            );
        }

        var here = new AmpvPlace(Address!.Value, Link.Bus.Port.Settings);
        if (wanted != here.Address)
        {
            ThrowIfTaken(Wire(cancel).At(wanted));
        }

        return new AmpvRelocation(this, AmpvMap.Address, wanted, here, here with { Address = wanted }).Run(
            scope,
            cancel
        );
    }

    /// <summary>
    /// Changes the valve's line settings and those of the port with them. What is left null stays as the valve has it.
    /// </summary>
    public AmpvLocation SetCommunication(
        int? baudRate = null,
        LineParity? parity = null,
        LineStopBits? stopBits = null,
        CancellationToken cancel = default
    )
    {
        using var scope = BeginChange(ref cancel);
        ThrowIfGuarding("its line");
        if (BusPool.UserCount(Link.Bus) > 1)
        {
            throw Fail(
                FluidError.InvalidArgument,
                "Other connections use this port, and would lose their devices when it follows the valve. "
                    + "Nothing was changed. Disconnect them, and change one valve at a time."
            );
        }

        if (Link.Bus.Port.Endpoint is TcpEndpoint)
        {
            throw Fail(
                FluidError.NotSupported,
                "A raw serial server or a gateway keeps its own line settings, so it could not follow the valve. "
                    + "Nothing was changed. Use rfc2217:// or a local port."
            );
        }

        var wanted = LineAfter(baudRate, parity, stopBits, cancel);
        var here = new AmpvPlace(Address!.Value, Link.Bus.Port.Settings);
        var line = Link.Bus.Port.Endpoint.HasParity ? wanted : wanted with { Parity = LineParity.None };
        return new AmpvRelocation(
            this,
            AmpvMap.LineSetup,
            AmpvMap.LineCode(wanted),
            here,
            here with
            {
                Line = line,
            }
        ).Run(scope, cancel);
    }

    /// <summary>
    /// The given settings laid over those that the valve has stored. Even parity and two stop bits each rule the other
    /// out.
    /// </summary>
    internal LineSettings LineAfter(int? baudRate, LineParity? parity, LineStopBits? stopBits, CancellationToken cancel)
    {
        LineSettings Over(LineSettings stored) =>
            new(
                baudRate ?? stored.BaudRate,
                Require.Defined(parity ?? (stopBits == LineStopBits.Two ? LineParity.None : stored.Parity), "Parity"),
                Require.Defined(
                    stopBits ?? (parity == LineParity.Even ? LineStopBits.One : stored.StopBits),
                    "StopBits"
                )
            );

        // What fits the factory's settings fits all others, so bad input is refused before anything is sent.
        _ = AmpvMap.LineCode(Over(AmpvMap.Lines[0]));
        return Over(ReadIdentity(Wire(cancel)).Line);
    }

    private void ThrowIfTaken(AmpvWire there)
    {
        var options = Link.Options.Copy();
        options.Address = there.Unit;
        string? holder;
        try
        {
            holder = there.ReadIdentity() is { IsValve: true } other
                ? $"the AMPV with serial number {other.SerialNumber} answers there"
                : "another Modbus device answers there";
        }
        catch (FluidException error)
            when (error.Error is FluidError.NoReply or FluidError.BadReply or FluidError.DeviceRefused)
        {
            holder =
                error.Error == FluidError.DeviceRefused ? "another Modbus device answers there"
                : error.Error == FluidError.BadReply ? "garbled replies come from there, as from two units at once"
                : Link.Bus.Shared(Link.Family.UnitKey(options), () => new SharedDeviceState()).Connections > 0
                    ? "a valve is connected under it, though it does not answer now"
                : null;
        }

        if (holder is not null)
        {
            throw Fail(
                FluidError.AddressInUse,
                $"Address {there.Unit} is taken: {holder}. Nothing was changed. Give another NewAddress."
            );
        }
    }
}
