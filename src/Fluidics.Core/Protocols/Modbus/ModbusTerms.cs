namespace Fluidics.Modbus;

/// <summary>How a master is to carry out the requests of one call.</summary>
internal sealed record ModbusTerms(CancellationToken Cancel)
{
    /// <summary>False for writes that would run twice if they were sent twice.</summary>
    public bool MayResendWrites { get; init; } = true;

    /// <summary>False for a caller that tries again by itself. Each request then goes out once.</summary>
    public bool MayResend { get; init; } = true;

    /// <summary>A second address that may answer a write: the new one, when the write changes it.</summary>
    public byte? AlsoFrom { get; init; }
}
