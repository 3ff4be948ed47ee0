using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// What the Valve Hub and the Control Center share: the command syntax, the identity, the reset and a bank of valves.
/// </summary>
public abstract partial class ElveflowDevice : FluidDevice
{
    /// <summary>Not stated in the manuals. It only times the first look after a reset.</summary>
    private static readonly TimeSpan BootTime = TimeSpan.FromMilliseconds(500);

    private readonly string _model;

    /// <param name="model">What the device answers to <c>_IDN_</c>.</param>
    /// <param name="firstChannel">The channel of valve 1, or null where the device has to be asked.</param>
    private protected ElveflowDevice(DeviceLink link, string model, int valveCount, int? firstChannel)
        : base(link)
    {
        _model = model;
        Valves = new ValveBank(this, valveCount, firstChannel);
    }

    internal ValveBank Valves { get; }

    /// <summary>
    /// The Control Center whose sequencer can move these valves; null for a hub on a port of its own.
    /// </summary>
    internal ControlCenter? Center => this as ControlCenter ?? Link.Options.Via as ControlCenter;

    /// <summary>Why the serial number had to be read with <c>DEVS</c>; null where <c>DEVSN</c> gave it.</summary>
    internal string? DevsnFailure { get; private set; }

    /// <summary>The serial number that frames are routed to, for a module behind a Control Center.</summary>
    private string? Route => Link.Options.Via is null ? null : Link.Options.SerialNumber;

    /// <summary>
    /// Sends any command and returns the values of its reply. A write is resent only if it is known to set an absolute
    /// value.
    /// </summary>
    /// <param name="serialNumber">The module behind this Control Center that is to get the command.</param>
    public ElveflowResult Invoke(
        string command,
        bool isWrite,
        IReadOnlyCollection<string> arguments,
        string? serialNumber = null,
        CancellationToken cancel = default
    )
    {
        var request = Prepare(command, isWrite, arguments, serialNumber);
        using var scope = request.Effect == Effect.Query ? null : BeginChange(ref cancel);
        if (scope is not null)
        {
            BeforeRawChange(request);
        }

        return new ElveflowResult(Name, request.SerialNumber, SendRaw(request, cancel));
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);
        BeforeRawChange(ElveflowRequest.Reset());
        Send(ElveflowRequest.Reset(), cancel);
        if (wait?.NoWait != true)
        {
            AwaitRestart(BootTime, wait, cancel);
            ConfirmRestart(cancel);
        }
    }

    /// <summary>Checks a raw command. Nothing is sent.</summary>
    internal ElveflowRequest Prepare(
        string command,
        bool isWrite,
        IReadOnlyCollection<string> arguments,
        string? serialNumber
    ) =>
        serialNumber is null || DeviceFamily.All.Any(family => family.Router == Type)
            ? ElveflowText
                .Request(command, isWrite, arguments)
                .To(serialNumber is null ? null : ElveflowText.SerialNumber(serialNumber))
            : throw Require.Invalid(
                $"The {Link.Family.Title} has no modules behind it. Leave SerialNumber out, or name the Control Center."
            );

    /// <summary>Sends a request. A refusal is thrown.</summary>
    internal ElveflowReply Send(ElveflowRequest request, CancellationToken cancel)
    {
        var reply = TrySend(request, cancel);
        return reply.IsRefusal ? throw Refused(request, reply) : reply;
    }

    /// <summary>Sends a request. A refusal is returned.</summary>
    internal ElveflowReply TrySend(ElveflowRequest request, CancellationToken cancel, int? resends = null)
    {
        var routed = request.To(request.SerialNumber ?? Route);
        try
        {
            return Link.Exchange(routed, cancel, resends);
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply && routed.SerialNumber is { } module)
        {
            // The Control Center has answered on this port, so its type and line settings are not in doubt.
            throw error.Restate(
                $"No reply to {Require.Quote(routed.Text)} in {Durations.Format(Link.Settings.Timeout)}. "
                    + $"Check the cable of module {module}, and the power and the cable of the Control Center."
            );
        }
    }

    internal FluidException Refused(ElveflowRequest request, ElveflowReply reply)
    {
        var advice = reply.Code switch
        {
            "P0" => PauseAdvice(request.SerialNumber),
            "NC" => "Check its cable and its serial number; Get-ControlCenterModule lists the modules.",
            _ => "Check the command and its values against the device's manual.",
        };
        return Fail(
            FluidError.DeviceRefused,
            $"{Require.Quote(request.Text)} was refused with {reply.Code}: "
                + $"{ElveflowReply.Meaning(reply.Code)}. {advice}",
            reply.Code
        );
    }

    /// <summary>Tells the user what a stop has left to them. Null says that it left nothing.</summary>
    internal void WarnOfStop(string? warning)
    {
        var stops = Link.Shared.Stops;
        stops.Caveat = warning;
        if (warning is not null)
        {
            Link.Trace.Note(warning);
            Notices.Withdraw(stops);
            Notices.Add($"{Name} on {Port}: {warning}", stops);
        }
    }

    /// <summary>What to do about a refusal with P0, by this device or by a module behind it.</summary>
    private protected abstract string PauseAdvice(string? module);

    /// <summary>Sends a command that is wholly in the user's words.</summary>
    private protected virtual ElveflowReply SendRaw(ElveflowRequest request, CancellationToken cancel) =>
        Send(request, cancel);

    /// <summary>
    /// Called before a raw command or a reset, which may outdate what the driver has learned of the device.
    /// </summary>
    private protected virtual void BeforeRawChange(ElveflowRequest request)
    {
        if (request.Command == ElveflowRequest.ResetCommand)
        {
            Link.Shared.ForgetLearned();
        }
    }

    /// <summary>A reset has no reply. This looks for a sign that it was lost on the way.</summary>
    private protected virtual void ConfirmRestart(CancellationToken cancel) { }

    private protected override Identity Identify(CancellationToken cancel)
    {
        // Bytes that another program has left in the device's input spoil the first line, and go with its end. So
        // that line always gets a second try. A bare line end is no way to clear them: it could complete a command.
        var first = TrySend(TextQuery("_IDN_"), cancel, resends: Math.Max(1, Link.RetryCount));
        var model = first.IsRefusal ? null : first.Values[0];
        if (model != _model && (model = Send(TextQuery("_IDN_"), cancel).Values[0]) != _model)
        {
            throw Fail(
                FluidError.WrongDevice,
                $"The device calls itself {Require.Quote(model)}, "
                    + $"not {_model}, so it is no {Link.Family.Title}. "
                    + "Check -Type and the cables, or find the right port with Find-FluidDevice."
            );
        }

        return new Identity(ReadSerialNumber(cancel), Send(TextQuery("FIRMV"), cancel).Values[0]);
    }

    // The Control Center manual prints the command with four letters, and does not say how an unknown one is met.
    private string ReadSerialNumber(CancellationToken cancel)
    {
        try
        {
            var reply = TrySend(TextQuery("DEVSN"), cancel);
            DevsnFailure = reply.IsRefusal ? "Refused" : null;
            return (reply.IsRefusal ? Send(TextQuery("DEVS"), cancel) : reply).Values[0];
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply)
        {
            var reply = TrySend(TextQuery("DEVS"), cancel);
            if (reply.IsRefusal)
            {
                throw;
            }

            DevsnFailure = "Not answered";
            return reply.Values[0];
        }
    }

    private static ElveflowRequest TextQuery(string command) =>
        ElveflowRequest.Read(command).Expecting(reply => reply.Values is [[_, ..]]);
}
