using Fluidics.Files;

namespace Fluidics.Hamilton;

internal sealed partial class MvpFamily
{
    public override NamedParts NamedParts { get; } = new("Positions", MvpTravel.MaxPosition);

    public override RigSection RigSection { get; } = new ValveSettings();

    public override int BaudRateFor(ConnectionOptions options) =>
        options.Protocol == WireProtocol.Can ? options.BaudRate ?? BitRate(options) : base.BaudRateFor(options);

    public override Forecast NewForecast(string name, WantedState? wanted) =>
        new MvpForecast(name, ValveTypeIn(wanted));

    public static MvpValveType? ValveTypeIn(WantedState? wanted) =>
        wanted?.ValueOf(nameof(MvpStatus.ValveType)) as MvpValveType?;

    private sealed class ValveSettings : SettingsSection<Mvp>
    {
        private const string ValveType = nameof(MvpStatus.ValveType);

        protected override IReadOnlyList<RigSetting> Settings { get; } = [new(ValveType, ReadValveType)];

        public override WantedState Read(DataValue value, ConnectionOptions options, DataProblems problems)
        {
            if (options.Protocol == WireProtocol.Can && (value as DataTable)?[ValveType] is { } type)
            {
                problems.Add(
                    type,
                    "CAN has no query for the valve type, so it could never be confirmed. "
                        + "Remove it, and set it with Set-MvpConfiguration."
                );
            }

            return base.Read(value, options, problems);
        }

        /// <summary>The type of the DIP switches, which a restart has brought back, is nobody's wish.</summary>
        public override DataValue? Capture(FluidDevice device, RigCapture capture, CancellationToken cancel)
        {
            var (found, keeper) = (base.Capture(device, capture, cancel), ((Mvp)device).TypeKeeper);
            if (found is not DataTable table || keeper.FindLoss(cancel) is not { } loss)
            {
                return found;
            }

            capture.Warn($"{loss}. {keeper.Wanted} is exported; to change that, run Set-MvpConfiguration.");
            return table.With(ValveType, $"{keeper.Wanted}");
        }

        protected override IReadOnlyDictionary<string, object?> Query(Mvp device, CancellationToken cancel) =>
            new Dictionary<string, object?>
            {
                [ValveType] = (MvpValveType?)device.Reader.TryRead(MvpQuery.ValveType, cancel),
            };

        protected override Change ChangeFor(
            Mvp device,
            IReadOnlyDictionary<string, object> values,
            IReadOnlyDictionary<string, object> wanted
        ) =>
            new DriverCall(Describe(values), source =>
                device.Configure((MvpValveType)values[ValveType], cancel: source.Cancel)
            );

        // The manual knows the types by number (h2100x).
        private static object ReadValveType(string text) =>
            Numbers.TryParseDigits(text, out var number)
                ? Require.Defined((MvpValveType)number, ValveType)
                : Require.Choice<MvpValveType>(text, ValveType);
    }
}
