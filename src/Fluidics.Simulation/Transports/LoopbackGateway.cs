using System.Net.Sockets;
using Fluidics.Lines;
using Fluidics.Modbus;
using Fluidics.Timing;

namespace Fluidics.Simulation;

/// <summary>
/// A Modbus TCP gateway on loopback. It puts its clients' requests on the wire one at a time, and each of them once.
/// </summary>
internal sealed class LoopbackGateway(int port) : IServedPort
{
    private const int LastAddress = 247;

    /// <summary>With this many requests waiting, no more are read.</summary>
    private const int MostWaiting = 64;

    /// <summary>How long a unit has to answer, in real time.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly LoopbackListener _listener = new(port);
    private readonly ModbusTcpFraming _framing = new();
    private readonly Dictionary<Socket, byte[]> _unfinished = [];
    private readonly Queue<Transaction> _waiting = new();
    private Transaction? _current;
    private byte[] _heard = [];
    private TimeSpan _deadline;
    private bool _isOverdue;

    public string Name => $"{ModbusTcpEndpoint.Scheme}://{_listener.Address}";

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        // The wire has been looked at once more since the time ran out, so a stalled thread loses no reply.
        if (_current is { } unanswered && _isOverdue)
        {
            Refuse(unanswered, ModbusCodes.NoAnswer);
        }

        if (_current is not null || _waiting.Count == 0)
        {
            Listen(buffer, timeout);
        }

        _isOverdue = _current is not null && Clock.System.Now >= _deadline;
        return _current is null && _waiting.Count > 0 ? PassOn(_waiting.Dequeue(), buffer) : 0;
    }

    public void Write(byte[] buffer, int count)
    {
        if (_current is { } transaction)
        {
            _heard = [.. _heard, .. buffer.Take(count)];
            if (FindReply(transaction.Body, _heard) is { } reply)
            {
                Answer(transaction, reply);
            }
        }
    }

    public void Dispose() => _listener.Dispose();

    /// <summary>The body of the first valid frame from the unit and for the function that were asked.</summary>
    private static byte[]? FindReply(byte[] request, byte[] heard)
    {
        for (var at = 0; at + 3 <= heard.Length; at++)
        {
            var function = heard[at + 1];
            var bodyLength =
                function >= ModbusFrame.ExceptionFlag ? 3
                : function <= (byte)ModbusFunction.ReadInputRegisters ? 3 + heard[at + 2]
                : 6;
            var fits = heard[at] == request[0] && (function & ~ModbusFrame.ExceptionFlag) == request[1];
            if (fits && at + bodyLength + 2 <= heard.Length && ModbusFrame.IsSealed(heard, at, bodyLength + 2))
            {
                return [.. heard.Skip(at).Take(bodyLength)];
            }
        }

        return null;
    }

    private void Listen(byte[] buffer, TimeSpan timeout)
    {
        if (_waiting.Count >= MostWaiting)
        {
            Clock.System.Pause(timeout);
            return;
        }

        var count = _listener.Read(buffer, timeout);
        if (count > 0 && _listener.Clients is [.., var client])
        {
            var before = _unfinished.TryGetValue(client, out var held) ? held : [];
            _unfinished[client] = QueueRequests(client, [.. before, .. buffer.Take(count)]);
        }

        _unfinished.Keys.Except(_listener.Clients).ToList().ForEach(gone => _unfinished.Remove(gone));
    }

    /// <returns>The start of a request that is not whole yet.</returns>
    private byte[] QueueRequests(Socket client, byte[] bytes)
    {
        while (bytes.Length >= ModbusTcpFraming.HeaderLength)
        {
            if (ModbusTcpFraming.BodyLength(bytes, 0) + ModbusTcpFraming.HeaderLength is not { } length)
            {
                // Nothing says where the next frame begins.
                _listener.HangUp(client);
                return [];
            }

            if (bytes.Length < length)
            {
                break;
            }

            byte[] frame = [.. bytes.Take(length)];
            _waiting.Enqueue(new Transaction(client, frame, _framing.Unwrap(frame)));
            bytes = [.. bytes.Skip(length)];
        }

        return bytes;
    }

    private int PassOn(Transaction transaction, byte[] buffer)
    {
        if (transaction.Body[0] is 0 or > LastAddress)
        {
            Refuse(transaction, ModbusCodes.NoPath);
            return 0;
        }

        (_current, _heard, _deadline) = (transaction, [], Clock.System.Now + Patience);
        var frame = ModbusFrame.Seal(transaction.Body);
        frame.CopyTo(buffer, 0);
        return frame.Length;
    }

    private void Refuse(Transaction transaction, byte code) =>
        Answer(transaction, [transaction.Body[0], (byte)(transaction.Body[1] | ModbusFrame.ExceptionFlag), code]);

    private void Answer(Transaction transaction, byte[] body)
    {
        byte[] frame = [.. _framing.ReplyHeader(transaction.Frame, body.Length), .. body];
        _listener.Write(transaction.Client, frame, frame.Length);
        _current = null;
    }

    private sealed record Transaction(Socket Client, byte[] Frame, byte[] Body);
}
