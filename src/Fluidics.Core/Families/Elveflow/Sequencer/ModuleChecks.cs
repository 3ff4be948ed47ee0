namespace Fluidics.Elveflow;

/// <summary>Finds the steps that ask of a module what it cannot do.</summary>
internal static class ModuleChecks
{
    public const string NoIndex = nameof(NoIndex);

    private static readonly ModuleType[] Valves = [ModuleType.ControlCenter, ModuleType.ValveHub];
    private static readonly ModuleType[] Regulators = [ModuleType.PressureController];
    private static readonly ModuleType[] Sensors = [ModuleType.PressureController, ModuleType.SensorHub];

    /// <summary>
    /// Manual, "List of commands available with the S_A_C sequencer command". Its MuxD is the rotary valve.
    /// </summary>
    public static IReadOnlyDictionary<string, ModuleType[]> Commands { get; } =
        new SortedDictionary<string, ModuleType[]>(StringComparer.Ordinal)
        {
            ["VALVS"] = Valves,
            ["VALVE"] = Valves,
            ["PRESS"] = Regulators,
            ["SENSC"] = Regulators,
            ["LISTN"] = Regulators,
            ["POSTN"] = [ModuleType.RotaValve],
            ["SETPI"] = Regulators,
            ["SENCA"] = Sensors,
            ["SENLT"] = Sensors,
            ["SENRE"] = Sensors,
            ["USRSO"] = Sensors,
            ["SETMT"] = Sensors,
            ["USRPL"] = Sensors,
            ["ERLOG"] = Regulators,
            ["PIRUN"] = Regulators,
            ["WAVCT"] = Regulators,
        };

    /// <summary>A module of no known type is held to the earlier steps: one that takes PRESS takes no VALVS.</summary>
    public static List<SequencerProblem> Run(SequencerProgram program, IReadOnlyDictionary<string, ModuleType>? modules)
    {
        var problems = new List<SequencerProblem>();
        var known = new Dictionary<string, (ModuleType[] Types, string Why)>(StringComparer.OrdinalIgnoreCase);
        var listed = new HashSet<string>(modules?.Keys ?? [], StringComparer.OrdinalIgnoreCase);
        foreach (
            var module in modules?.Where(module => module.Value is not (ModuleType.Unknown or ModuleType.Ob1)) ?? []
        )
        {
            known[module.Key] = ([module.Value], $"is a {module.Value}");
        }

        for (var i = 0; i < program.Steps.Count; i++)
        {
            var step = program.Steps[i];
            if (step.Command is { } command)
            {
                Command(i, step.SerialNumber!, command, step.Argument!);
            }

            if (step.MissingIndex is { } key)
            {
                problems.Add(
                    ProgramChecks.Error(
                        i,
                        NoIndex,
                        $"It does not say which reading to compare. Give {key}: on a pressure controller 0 is the "
                            + "regulator and 1 the sensor, and on a sensor hub it is the channel."
                    )
                );
            }

            foreach (var (serial, index) in new[] { (step.If, step.Index), (step.Other, step.OtherIndex) })
            {
                if (serial is not null && Use(i, serial, "If", Sensors) is [ModuleType.PressureController] && index > 1)
                {
                    problems.Add(
                        ProgramChecks.Error(
                            i,
                            "BadArgument",
                            $"A pressure controller has no reading {index}. "
                                + "Give 0 for its regulator or 1 for its sensor."
                        )
                    );
                }
            }
        }

        return problems;

        void Command(int i, string serial, string command, IReadOnlyList<string> arguments)
        {
            if (!Commands.TryGetValue(command, out var takers))
            {
                problems.Add(
                    ProgramChecks.Error(
                        i,
                        "UnknownCommand",
                        $"A step cannot send {command}. It can send {string.Join(", ", Commands.Keys)}."
                    )
                );
                return;
            }

            var types = Use(i, serial, command, takers);
            var first = takers == Valves ? Numbers.ParseInteger(arguments[0], "Argument") : 0;
            if (types is [ModuleType.ControlCenter] && first > (command == "VALVS" ? 15 : SequencerLimits.Valves))
            {
                problems.Add(
                    ProgramChecks.Error(
                        i,
                        "BadArgument",
                        $"{command} {first} is beyond the Control Center's four valves. Use a Valve step for those."
                    )
                );
            }
            else if (types is [var type] && command == "VALVE" && first == 0)
            {
                var last = type == ModuleType.ValveHub ? ValveHub.ValveCount : SequencerLimits.Valves;
                problems.Add(ProgramChecks.Error(i, "BadArgument", $"{serial} has no valve 0. Give 1 to {last}."));
            }
            else if (command == "VALVS" && types.Contains(ModuleType.ValveHub) && first is not (0 or ushort.MaxValue))
            {
                problems.Add(
                    ProgramChecks.Warning(
                        i,
                        "BitOrder",
                        "The Valve Hub's manual leaves open which bit of VALVS is valve 1. "
                            + "VALVE steps cannot be misread."
                    )
                );
            }
        }

        // The types that the module can still be; none if the step does not fit it.
        ModuleType[] Use(int i, string serial, string use, ModuleType[] takers)
        {
            if (modules is not null && listed.Add(serial))
            {
                problems.Add(
                    ProgramChecks.Warning(
                        i,
                        "UnknownModule",
                        $"{serial} is not among the modules. "
                            + "Check the serial number, and plug it in before the program runs."
                    )
                );
            }

            var isKnown = known.TryGetValue(serial, out var before);
            var types = isKnown ? [.. before.Types.Intersect(takers)] : takers;
            if (types.Length == 0)
            {
                problems.Add(
                    ProgramChecks.Error(
                        i,
                        "WrongModule",
                        $"{use} needs a {string.Join(" or ", takers)}, but {serial} {before.Why}. "
                            + "Check the serial number."
                    )
                );
            }
            else if (!isKnown || types.Length < before.Types.Length)
            {
                known[serial] = (types, $"is used as a {string.Join(" or ", types)} in step {i}");
            }

            return types;
        }
    }
}
