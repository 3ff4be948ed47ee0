using Fluidics.Files;

namespace Fluidics.Xavitech;

internal sealed partial class XavitechFamily
{
    public override RigSection RigSection { get; } = new PumpSettings();

    private sealed class PumpSettings : SettingsSection<XavitechPump>
    {
        private const string MaxCurrent = nameof(XavitechStatus.MaxCurrent);
        private const string StoredMaxCurrent = nameof(XavitechStatus.StoredMaxCurrent);
        private const string StrokeDelay = nameof(XavitechStatus.StrokeDelay);

        protected override IReadOnlyList<RigSetting> Settings { get; } =
        [
            new(MaxCurrent, text => XavitechPump.CheckMaxCurrent(Numbers.ParseInteger(text, MaxCurrent))),
            new(StoredMaxCurrent, text => XavitechPump.CheckMaxCurrent(Numbers.ParseInteger(text, StoredMaxCurrent)))
            {
                Group = StoredMaxCurrent,
            },
            new(StrokeDelay, text => XavitechPump.CheckStrokeDelay(Numbers.ParseInteger(text, StrokeDelay))),
        ];

        /// <summary>What a power cut has left in the place of a setting is nobody's wish.</summary>
        public override DataValue? Capture(FluidDevice device, RigCapture capture, CancellationToken cancel)
        {
            var (table, pump) = (base.Capture(device, capture, cancel) as DataTable, (XavitechPump)device);
            foreach (var (key, value, finding) in pump.Keeper.FindLosses(pump, cancel))
            {
                capture.Warn($"{finding}, as after a power cut. The value that was set is exported.");
                table = table?.With(key, value);
            }

            return table;
        }

        protected override IReadOnlyDictionary<string, object?> Query(XavitechPump device, CancellationToken cancel)
        {
            var status = device.GetStatus(cancel);
            return new Dictionary<string, object?>
            {
                [MaxCurrent] = status.MaxCurrent,
                [StoredMaxCurrent] = status.StoredMaxCurrent,
                [StrokeDelay] = status.StrokeDelay,
            };
        }

        protected override Change ChangeFor(
            XavitechPump device,
            IReadOnlyDictionary<string, object> values,
            IReadOnlyDictionary<string, object> wanted
        ) =>
            new DriverCall(
                Describe(values),
                source => Write(device, values, source.Cancel),
                values.ContainsKey(StoredMaxCurrent) ? "This writes the pump's EEPROM." : null
            );

        private static void Write(
            XavitechPump device,
            IReadOnlyDictionary<string, object> values,
            CancellationToken cancel
        )
        {
            if (values.TryGetValue(MaxCurrent, out var current))
            {
                device.SetMaxCurrent((int)current, cancel: cancel);
            }

            if (values.TryGetValue(StoredMaxCurrent, out var stored))
            {
                device.StoreMaxCurrent((int)stored, cancel);
            }

            if (values.TryGetValue(StrokeDelay, out var delay))
            {
                device.SetStrokeDelay((int)delay, cancel);
            }
        }
    }
}
