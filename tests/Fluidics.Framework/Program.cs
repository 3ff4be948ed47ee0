using System.Globalization;
using System.Reflection;
using System.Runtime.Versioning;
using Fluidics;
using Fluidics.Framework;
using Fluidics.Simulation;

// A culture whose numbers and casing both differ from the wire's.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = new CultureInfo("tr-TR");

switch (args)
{
    case ["target"]:
        Console.WriteLine(typeof(FluidDevice).Assembly.GetCustomAttribute<TargetFrameworkAttribute>()!.FrameworkName);
        return 0;

    case ["tour", var transport]:
        Tour.Run(Require.Choice<SimulatorTransport>(transport, "Transport"));
        return 0;

    case ["rehearse", var rig, var protocol, var journal]:
        Rehearsal.Run(rig, protocol, journal);
        return 0;

    default:
        Console.Error.WriteLine("Usage: target | tour <transport> | rehearse <rig> <protocol> <journal>");
        return 2;
}
