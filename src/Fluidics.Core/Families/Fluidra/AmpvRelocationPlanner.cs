using Fluidics.Lines;
using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>Checks, by reading alone, that a valve can be given a new address or line and be followed there.</summary>
internal sealed class AmpvRelocationPlanner(Ampv valve, CancellationToken cancel)
{
    private readonly AmpvWire _wire = valve.Wire(cancel);

    private DeviceLink Link => valve.Link;

    private AmpvPlace Here => new(_wire.Unit, Link.Bus.Port.Settings);

    public AmpvRelocation ToAddress(ushort wanted)
    {
        if (Link.Shared.Connections > 1)
        {
            throw Link.Fail(
                FluidError.InvalidArgument,
                "Another connection uses this valve, and would lose it. "
                    + "Nothing was changed. Disconnect the other one first."
            );
        }

        _wire.Guard.ThrowIfInWaste(_wire, "its address");
        if (wanted != Here.Address && WhoHolds(wanted) is { } holder)
        {
            throw Link.Fail(
                FluidError.AddressInUse,
                $"Address {wanted} is taken: {holder}. Nothing was changed. Give another NewAddress."
            );
        }

        return new AmpvRelocation(valve, AmpvMap.Address, wanted, Here, Here with { Address = wanted });
    }

    public AmpvRelocation ToLine(int? baudRate, LineParity? parity, LineStopBits? stopBits)
    {
        if (BusPool.UserCount(Link.Bus) > 1)
        {
            throw Link.Fail(
                FluidError.InvalidArgument,
                "Other connections use this port, and would lose their devices when it follows the valve. "
                    + "Nothing was changed. Disconnect them, and change one valve at a time."
            );
        }

        if (Link.Bus.Port.Endpoint is TcpEndpoint)
        {
            throw Link.Fail(
                FluidError.NotSupported,
                "A raw serial server or a gateway keeps its own line settings, so it could not follow the valve. "
                    + "Nothing was changed. Use rfc2217:// or a local port."
            );
        }

        var wanted = LineAfter(baudRate, parity, stopBits);
        _wire.Guard.ThrowIfInWaste(_wire, "its line");
        var line = Link.Bus.Port.Endpoint.HasParity ? wanted : wanted with { Parity = LineParity.None };
        return new AmpvRelocation(valve, AmpvMap.LineSetup, AmpvMap.LineCode(wanted), Here, Here with { Line = line });
    }

    /// <summary>
    /// The given settings laid over those that the valve has stored. Even parity and two stop bits each rule the other
    /// out.
    /// </summary>
    public LineSettings LineAfter(int? baudRate, LineParity? parity, LineStopBits? stopBits)
    {
        LineSettings Over(LineSettings stored)
        {
            var newParity = parity ?? (stopBits == LineStopBits.Two ? LineParity.None : stored.Parity);
            var newStopBits = stopBits ?? (parity == LineParity.Even ? LineStopBits.One : stored.StopBits);
            return new(
                baudRate ?? stored.BaudRate,
                Require.Defined(newParity, "Parity"),
                Require.Defined(newStopBits, "StopBits")
            );
        }

        // What fits the factory's settings fits all others, so bad input is refused before anything is sent.
        var overFactory = Over(AmpvMap.Lines[0]);
        _ = AmpvMap.LineCode(overFactory);
        var isWhole = baudRate is not null && parity is not null && stopBits is not null;
        return isWhole ? overFactory : Over(AmpvRecognizer.ReadIdentity(_wire).Line);
    }

    /// <summary>What shows that an address is taken. Null for one that is free.</summary>
    private string? WhoHolds(int address)
    {
        try
        {
            var other = new AmpvRecognizer().Identify(_wire.At(address));
            return $"the AMPV with serial number {other.SerialNumber} answers there";
        }
        catch (FluidException error)
            when (error.Error is FluidError.DeviceRefused or FluidError.WrongDevice
                && Link.State == DeviceState.Connected
            )
        {
            return "another Modbus device answers there";
        }
        catch (FluidException error) when (error.Error == FluidError.BadReply && !error.Has(ModbusCodes.Busy))
        {
            return "garbled replies come from there, as from two units at once";
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply && error.Has(ModbusCodes.NoPath))
        {
            throw Link.Fail(
                FluidError.NotSupported,
                $"The gateway has no path to address {address}, so the valve would be out of reach there. "
                    + "Nothing was changed. Have the gateway route that address, or give another NewAddress.",
                error.DeviceCode
            );
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply)
        {
            var options = Link.Options.Copy();
            options.Address = address;
            var unit = Link.Bus.Shared(Link.Family.UnitKey(options), () => new SharedDeviceState());
            return unit.Connections > 0 ? "a valve is connected under it, though it does not answer now" : null;
        }
    }
}
