using System.Reflection;
using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>Every way for the process to end that it can catch.</summary>
internal static class ExitSignals
{
    // The values of .NET's PosixSignal, which takes a positive number as the system's own.
    private const int HangUp = -1;
    private const int Interrupt = -2;
    private const int Quit = -3;
    private const int Terminate = -4;
    private const int Alarm = 14;
    private const int ProcessorLimit = 24;
    private const int FileSizeLimit = 25;

    // A registration that nothing refers to is collected, and its handler with it.
    private static readonly List<object> Registrations = [];
    private static int _isFileSizeLimitCaught;

    /// <summary>Set by a host that turns Ctrl+C into a cancellation, as PowerShell does. There it is no exit.</summary>
    public static bool IsInterruptHandled { get; set; }

    /// <summary>SIGUSR1, SIGUSR2 and, on Linux, SIGPWR. Each ends a process that does not handle it.</summary>
    private static int[] OtherEndings => Libc.IsLinux ? [10, 12, 30] : [30, 31];

    /// <summary>
    /// Has <paramref name="beforeExit"/> run when the process is about to end. The exit goes on when it returns. It may
    /// run more than once, and a signal that is being ignored stays ignored.
    /// </summary>
    public static void Handle(Action beforeExit)
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => beforeExit();
        AppDomain.CurrentDomain.UnhandledException += (_, _) => beforeExit();
        if (Libc.IsWindows)
        {
            WindowsEndings.Handle(beforeExit, includesCtrlC: !IsInterruptHandled);
            return;
        }

        int[] signals = [Terminate, HangUp, Quit, Alarm, ProcessorLimit, .. OtherEndings];
        foreach (var signal in IsInterruptHandled ? signals : [Interrupt, .. signals])
        {
            Register(signal, _ => beforeExit());
        }
    }

    /// <summary>Has a write past the limit on a file's size fail as an error. By default it ends the process.</summary>
    public static void SurviveFileSizeLimit()
    {
        if (!Libc.IsWindows && Interlocked.Exchange(ref _isFileSizeLimitCaught, 1) == 0)
        {
            Register(FileSizeLimit, context => context.GetType().GetProperty("Cancel").SetValue(context, true));
        }
    }

    // PosixSignalRegistration came with .NET 6, so .NET Standard can reach it only by its name.
    private static void Register(int signal, Action<object> handler)
    {
        var create = typeof(Marshal)
            .Assembly.GetType("System.Runtime.InteropServices.PosixSignalRegistration")
            ?.GetMethod("Create");
        if (create is null)
        {
            return;
        }

        try
        {
            var parameters = create.GetParameters();
            var registration = create.Invoke(null, [Enum.ToObject(parameters[0].ParameterType, signal), handler]);
            lock (Registrations)
            {
                Registrations.Add(registration);
            }
        }
        catch (TargetInvocationException)
        {
            // This system does not let the signal be handled.
        }
    }
}
