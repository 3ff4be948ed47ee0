using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>Modbus on the shared bus: Modbus TCP where the port is a gateway, and RTU on any other.</summary>
internal sealed class ModbusMaster(DeviceLink link, ModbusTerms terms) : IModbusMaster
{
    /// <summary>Where the data of a read begins in the body of its reply.</summary>
    private const int Data = 3;

    public ModbusMaster(DeviceLink link)
        : this(link, new ModbusTerms(CancellationToken.None)) { }

    // The units behind one gateway share its connection, and so its run of transaction ids.
    private ModbusFraming Framing =>
        link.Bus.Port.Endpoint is ModbusTcpEndpoint
            ? link.Bus.Shared(nameof(ModbusTcpFraming), static () => new ModbusTcpFraming())
            : ModbusRtuFraming.Instance;

    public IModbusMaster With(ModbusTerms terms) => new ModbusMaster(link, terms);

    public bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ReadBits(slaveAddress, ModbusFunction.ReadCoils, startAddress, numberOfPoints);

    public bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ReadBits(slaveAddress, ModbusFunction.ReadInputs, startAddress, numberOfPoints);

    public ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ReadWords(slaveAddress, ModbusFunction.ReadHoldingRegisters, startAddress, numberOfPoints);

    public ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ReadWords(slaveAddress, ModbusFunction.ReadInputRegisters, startAddress, numberOfPoints);

    public void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data) =>
        Write(slaveAddress, ModbusFunction.WriteMultipleCoils, startAddress, data.Length, ModbusFrame.PackBits(data));

    public void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data) =>
        Write(
            slaveAddress,
            ModbusFunction.WriteMultipleRegisters,
            startAddress,
            data.Length,
            ModbusFrame.PackWords(data)
        );

    private bool[] ReadBits(byte unit, ModbusFunction function, ushort start, ushort count) =>
        ModbusFrame.UnpackBits(Send(ModbusRequest.Read(unit, function, start, count)), Data, count);

    private ushort[] ReadWords(byte unit, ModbusFunction function, ushort start, ushort count) =>
        ModbusFrame.UnpackWords(Send(ModbusRequest.Read(unit, function, start, count)), Data, count);

    private void Write(byte unit, ModbusFunction function, ushort start, int count, byte[] data)
    {
        var effect = terms.MayResendWrites ? Effect.Setting : Effect.Action;
        Send(ModbusRequest.Write(unit, function, start, count, data, effect, terms.AlsoFrom));
    }

    private byte[] Send(ModbusRequest request)
    {
        (request.Line, request.Framing) = (link.Bus.Port.Settings, Framing);
        try
        {
            return link.Exchange(request, terms.Cancel, terms.MayResend ? null : 0);
        }
        catch (FluidException error) when (IsUnanswered(error) && request.GatewayCode is { } code)
        {
            throw UnansweredBehindGateway(request, code);
        }
        catch (FluidException error) when (error.Error == FluidError.BadReply && MismatchIn(error, request) is { } why)
        {
            throw error.Restate(
                $"The gateway's reply to '{request}' cannot be used: {why}. Check that the gateway is set to "
                    + "Modbus TCP, that it maps no unit id to another, and that -Timeout is longer than its own wait "
                    + $"for a unit. Received {ByteString.Excerpt([.. error.Received!])}."
            );
        }
        catch (FluidException error) when (IsUnanswered(error) && error.DeviceCode is null && IsGatewaySilent(request))
        {
            throw error.Restate(
                $"{error.Reason} The gateway did not say why: check that it is set to Modbus TCP, "
                    + "and that -Timeout is longer than its own wait for a unit."
            );
        }
    }

    private static string? MismatchIn(FluidException error, ModbusRequest request) =>
        request is { Framing: ModbusTcpFraming, Sent.Length: > 0 } && error.Received is { } heard
            ? ModbusTcpFraming.Mismatch(request.Sent, [.. heard])
            : null;

    private static bool IsUnanswered(FluidException error) =>
        error.IsLineFault && error.Error != FluidError.ConnectionLost;

    private static bool IsGatewaySilent(ModbusRequest request) =>
        request.Framing is ModbusTcpFraming && request.MayHaveArrived;

    private FluidException UnansweredBehindGateway(ModbusRequest request, byte code)
    {
        var said = $"The gateway answered '{request}' with {ModbusCodes.Describe(code)}";

        // To a search and to Set-AmpvAddress, NoReply means that nobody is at the address.
        var (error, advice) = code switch
        {
            ModbusCodes.NoPath => (
                FluidError.NoReply,
                "Check that the gateway routes this address to its serial line."
            ),
            ModbusCodes.Busy => (FluidError.BadReply, "Its other clients may be keeping it busy. Try again."),
            ModbusCodes.DeviceFailure => (FluidError.BadReply, "Check its serial line, and its line settings."),
            _ => (FluidError.NoReply, "Check the device's power, cable and address, and the gateway's line settings."),
        };
        return request.Effect != Effect.Query && request.MayHaveArrived
            ? link.Fail(
                FluidError.OutcomeUnknown,
                $"{said}, so it may or may not have run. Read the state of the device before you repeat it.",
                Numbers.Format(code)
            )
            : link.Fail(error, $"{said}. {advice}", Numbers.Format(code));
    }
}
