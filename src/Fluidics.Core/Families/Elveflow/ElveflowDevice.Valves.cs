namespace Fluidics.Elveflow;

public abstract partial class ElveflowDevice
{
    /// <summary>The valves that the safe state wants on.</summary>
    internal ValveSet SafeValves =>
        SafeState.OfType<ValveChange>().Aggregate(default(ValveSet), (before, change) => change.OpenAfter(before));

    /// <summary>Reads every valve. Valves count from 1.</summary>
    public IReadOnlyList<ValveHubState> GetValves(CancellationToken cancel = default)
    {
        var open = Valves.Read(cancel);
        return
        [
            .. Enumerable.Range(1, Valves.Count).Select(valve => new ValveHubState(this, valve, open.Contains(valve))),
        ];
    }

    public ValveHubState GetValve(int valve, CancellationToken cancel = default) =>
        new(this, valve, Valves.Read(Require.Range(valve, 1, Valves.Count, "Valve"), cancel));

    /// <summary>Switches valves and reads them back.</summary>
    /// <param name="exclusive">Also turns all others off.</param>
    public void SetValves(
        IEnumerable<int> valves,
        ValveState state,
        bool exclusive = false,
        CancellationToken cancel = default
    )
    {
        var named = ValveSet.Of(valves, Valves.Count);
        var on = Require.Defined(state, "State") == ValveState.On ? named : default;
        Valves.Write(exclusive ? Valves.All : named, on, cancel);
    }

    /// <summary>Writes the <c>VALVS</c> register as given, whatever the bit order, and reads it back.</summary>
    public void SetRegister(int register, CancellationToken cancel = default)
    {
        Require.Range(register, 0, Valves.All.Bits, "Register");
        using var scope = BeginChange(ref cancel);
        Valves.WriteRegister(register, cancel);
    }

    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        var wanted = ValveSet.Of(
            Valves.All.Valves.Where(valve => expected.Contains(ValveChange.StateOf(valve, isOn: true))),
            Valves.Count
        );
        return Valves
            .FindClosed(wanted, cancel)
            .Valves.Select(valve => (ValveChange.StateOf(valve, isOn: true), $"Valve {valve} is off"));
    }

    /// <summary>
    /// The valves' part of a stop: all off, but for those that the safe state wants on, which are not closed on the
    /// way.
    /// </summary>
    internal void HaltValves(CancellationToken cancel)
    {
        var open = SafeValves;
        if (open.IsEmpty)
        {
            Valves.CloseAll(cancel);
            return;
        }

        try
        {
            Valves.Write(Valves.All, open, cancel);
        }
        catch (FluidException)
        {
            Valves.CloseAll(cancel);
            throw;
        }
    }
}
