using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>A Xavitech micropump, addressed by serial number, by NetID or by the general call.</summary>
public sealed partial class XavitechPump : FluidDevice
{
    /// <summary>
    /// The manual gives none. It also outlasts any late answer to the reset, which would pass for the next reply.
    /// </summary>
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(1);

    internal XavitechPump(DeviceLink link)
        : base(link) =>
        Target = new PumpAddress(PumpAddress.ParseSerialNumber(link.Options.SerialNumber), link.Options.Address ?? 0);

    internal PumpAddress Target { get; }

    internal override string RestartNotice =>
        "The pump loses its stroke delay, takes its stored max current, and may start pumping as it does at power-on.";

    internal PumpSettingsKeeper Keeper => Link.Shared.Remembered<PumpSettingsKeeper>();

    private PumpRunWord RunWord => Link.Shared.Remembered<PumpRunWord>();

    public XavitechStatus GetStatus(CancellationToken cancel = default)
    {
        using var scope = Link.BeginWait(ref cancel);
        return new XavitechStatus(this, ReadMaxCurrent(cancel), ReadStoredMaxCurrent(cancel), ReadStrokeDelay(cancel));
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        return new FluidStatus(this, isHealthy: true, status.ToString(), status);
    }

    /// <summary>Sets the max current now and, with <paramref name="persist"/>, also for every later power-on.</summary>
    public void SetMaxCurrent(int value, bool persist = false, CancellationToken cancel = default)
    {
        CheckMaxCurrent(value);
        using var scope = BeginChange(ref cancel);

        if (persist)
        {
            StoreMaxCurrent(value, cancel);
        }

        Keeper.NoteMaxCurrent(null);
        WriteWord(XavitechMemory.Ram, PumpMap.MaxCurrentSetting, value, cancel);
        Confirm("max current", value, ReadMaxCurrent(cancel));
        Keeper.NoteMaxCurrent(value);
    }

    /// <summary>Sets the delay between strokes, from 0 to 65535. Larger is slower.</summary>
    public void SetStrokeDelay(int value, CancellationToken cancel = default)
    {
        CheckStrokeDelay(value);
        using var scope = BeginChange(ref cancel);

        Keeper.NoteStrokeDelay(null);
        WriteWord(XavitechMemory.Ram, PumpMap.StrokeDelay, value, cancel);
        Confirm("stroke delay", value, ReadStrokeDelay(cancel));
        Keeper.NoteStrokeDelay(value);
    }

    /// <summary>
    /// Puts back the settings that a power cut has taken, and returns once the pump has acknowledged the start.
    /// </summary>
    public void StartPumping(CancellationToken cancel = default) => Start(new ChangeSource(cancel));

    /// <summary>Stops the pump in its turn. <see cref="FluidDevice.Stop"/> does so ahead of queued work.</summary>
    public void StopPumping(CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);
        scope.IfCancelled("The stop of the pump", Halt);
        Halt(cancel);
        scope.Complete();
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);
        Keeper.Forget();
        Ask(new ResetRequest(PumpFrame.Reset(Target)), cancel);
        if (wait is { NoWait: true })
        {
            return;
        }

        AwaitRestart(BootTime, wait, cancel);

        // The reset has no reply. Its one documented trace is that the stored max current takes hold.
        var (now, stored) = (ReadMaxCurrent(cancel), ReadStoredMaxCurrent(cancel));
        if (now != stored)
        {
            throw Fail(
                FluidError.VerifyFailed,
                $"The pump has not restarted: its max current is still {now}, not the stored {stored}. "
                    + "Check the wiring, then try again."
            );
        }
    }

    /// <summary>Sets the max current for later power-ons, and leaves the one in force alone.</summary>
    internal void StoreMaxCurrent(int value, CancellationToken cancel)
    {
        using var scope = BeginChange(ref cancel);
        WhileUnlocked(scope, () => WriteWord(XavitechMemory.Eeprom, PumpMap.StoredMaxCurrent, value, cancel), cancel);
        Confirm("stored max current", value, ReadStoredMaxCurrent(cancel));
    }

    internal static int CheckMaxCurrent(int value) => Require.Range(value, 1, byte.MaxValue, "MaxCurrent");

    internal static int CheckStrokeDelay(int value) => Require.Range(value, 0, ushort.MaxValue, "StrokeDelay");

    internal void Start(ChangeSource source)
    {
        var cancel = source.Cancel;
        using var scope = BeginChange(ref cancel);

        // A run checks ahead of the row's time, so that these reads do not make the start late.
        if (!source.HasChecked(this))
        {
            Keeper.Restore(this, warning => source.Warn(this, warning), cancel);
        }

        RunWord.Start(this, source, cancel);
    }

    internal override void NoteWanted(WantedState wanted) => Keeper.NoteRig(wanted);

    /// <summary>A pump may run after a power cut, so being stopped can be lost too.</summary>
    internal override bool CanLose(PartState state) => true;

    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        var losses = Keeper.FindLosses(this, cancel).Select(loss => (expected[0], loss.Finding)).ToList();
        foreach (var part in expected.Where(part => part.Part != PumpChange.StrokeDelayPart))
        {
            if (RunWord.Contradicts(part.IsFlowing, this, cancel))
            {
                losses.Add((part, part.IsFlowing ? "The pump has stopped" : "The pump is running"));
            }
        }

        return losses;
    }

    private protected override Identity Identify(CancellationToken cancel)
    {
        var code = ReadFirmware(cancel).Data[0];

        // Any stray byte passes for the firmware, so a reply with a sum has to follow.
        ReadMaxCurrent(cancel);

        // A pump cannot be asked for its serial number, but it answers to no other.
        return new Identity(Link.Options.SerialNumber, code == PumpMap.KnownFirmware ? "35.0" : $"code {code}");
    }

    /// <summary>
    /// The two frames of "Stop command", resent as a pair: a silence may be a power cut, after which a pump may run.
    /// </summary>
    internal override void Halt(CancellationToken cancel)
    {
        for (var attempt = 0; ; attempt++)
        {
            // The first frame may have run with only its answer lost, so the second goes out all the same.
            var first = Try(() => WriteWord(XavitechMemory.Ram, PumpMap.Run, 0, cancel));
            var second = Try(() => Ask(WordWrite(XavitechMemory.Ram, PumpMap.SecondStop, 0), cancel, resends: 0));
            if ((first ?? second) is not { } failure)
            {
                return;
            }

            if (first is not null || failure.Error != FluidError.OutcomeUnknown || attempt >= Link.RetryCount)
            {
                throw failure;
            }
        }
    }

    private PumpReply ReadFirmware(CancellationToken cancel) =>
        Ask(new FirmwareRequest(PumpFrame.Firmware(Target)), cancel);

    internal int ReadMaxCurrent(CancellationToken cancel) =>
        ReadWord(XavitechMemory.Ram, PumpMap.MaxCurrent, isOneByteValue: true, cancel);

    private int ReadStoredMaxCurrent(CancellationToken cancel) =>
        ReadWord(XavitechMemory.Eeprom, PumpMap.StoredMaxCurrent, isOneByteValue: true, cancel);

    internal int ReadStrokeDelay(CancellationToken cancel) =>
        ReadWord(XavitechMemory.Ram, PumpMap.StrokeDelay, isOneByteValue: false, cancel);

    private int ReadWord(XavitechMemory memory, int offset, bool isOneByteValue, CancellationToken cancel)
    {
        var data = Ask(new ReadRequest(PumpFrame.Read(Target, memory, offset, 2), isOneByteValue), cancel).Data;
        return data[0] | (data[1] << 8);
    }

    internal void WriteWord(XavitechMemory memory, int offset, int value, CancellationToken cancel) =>
        Ask(WordWrite(memory, offset, value), cancel);

    private WriteRequest WordWrite(XavitechMemory memory, int offset, int value) =>
        new(PumpFrame.Write(Target, memory, offset, [(byte)value, (byte)(value >> 8)]), Effect.Setting);

    private void Confirm(string what, int wanted, int found)
    {
        if (found != wanted)
        {
            throw Fail(
                FluidError.VerifyFailed,
                $"The pump acknowledged {wanted} as its {what}, but reads back {found}. "
                    + "Check its power and that only one pump answers, then try again."
            );
        }
    }
}
