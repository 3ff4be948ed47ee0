using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Fluidics.Benchmarks;

internal static class Signals
{
    private const int SigTerm = 15;

    public static void Terminate(int process)
    {
        // Zero and below would mean whole groups of processes.
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(process);
        if (kill(process, SigTerm) != 0)
        {
            throw new Win32Exception();
        }
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int kill(int process, int signal);
}
