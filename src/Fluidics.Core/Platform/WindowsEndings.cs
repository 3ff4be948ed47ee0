using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>
/// The closing of the console, a log-off and a shutdown. Windows gives a process about five seconds for each.
/// </summary>
internal static class WindowsEndings
{
    private const uint CloseEvent = 2;
    private const uint EndSession = 0x16;
    private const int WindowProcedureSlot = -4;

    // Windows calls these, and does not keep them from being collected.
    private static ConsoleHandler? _consoleHandler;
    private static WindowProcedure? _windowProcedure;

    private delegate bool ConsoleHandler(uint kind);

    private delegate IntPtr WindowProcedure(IntPtr window, uint message, IntPtr first, IntPtr second);

    /// <param name="includesCtrlC">Whether Ctrl+C and Ctrl+Break end the process too.</param>
    public static void Handle(Action beforeExit, bool includesCtrlC)
    {
        _consoleHandler = kind =>
        {
            if (kind >= CloseEvent || includesCtrlC)
            {
                beforeExit();
            }

            // The handlers that were there before get their turn.
            return false;
        };
        _ = SetConsoleCtrlHandler(_consoleHandler, add: true);

        _windowProcedure = (window, message, first, second) =>
        {
            if (message == EndSession && first != IntPtr.Zero)
            {
                beforeExit();
            }

            return DefWindowProcW(window, message, first, second);
        };
        new Thread(ServeWindow) { IsBackground = true, Name = "Fluidics log-off" }.Start();
    }

    /// <summary>
    /// A process that has loaded user32.dll hears of a log-off only through a window, so it gets a hidden one.
    /// </summary>
    private static void ServeWindow()
    {
        try
        {
            var none = IntPtr.Zero;
            var window = CreateWindowExW(0, "STATIC", "Fluidics", 0, 0, 0, 0, 0, none, none, none, none);
            if (window == none)
            {
                return;
            }

            var procedure = Marshal.GetFunctionPointerForDelegate(_windowProcedure!);
            _ =
                IntPtr.Size == 8
                    ? SetWindowLongPtrW(window, WindowProcedureSlot, procedure)
                    : SetWindowLongW(window, WindowProcedureSlot, procedure);

            // It has room for a MSG structure, which is never looked at here.
            var message = new byte[64];
            while (GetMessageW(message, none, 0, 0) > 0)
            {
                _ = DispatchMessageW(message);
            }
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            // A system with no windows tells the console handler instead.
        }
    }

    [DllImport("kernel32.dll")]
    private static extern bool SetConsoleCtrlHandler(ConsoleHandler handler, bool add);

    [DllImport("user32.dll", CharSet = CharSet.Unicode)]
    private static extern IntPtr CreateWindowExW(
        uint extendedStyle,
        string className,
        string title,
        uint style,
        int x,
        int y,
        int width,
        int height,
        IntPtr parent,
        IntPtr menu,
        IntPtr instance,
        IntPtr data
    );

    [DllImport("user32.dll")]
    private static extern IntPtr SetWindowLongPtrW(IntPtr window, int slot, IntPtr value);

    [DllImport("user32.dll")]
    private static extern IntPtr SetWindowLongW(IntPtr window, int slot, IntPtr value);

    [DllImport("user32.dll")]
    private static extern IntPtr DefWindowProcW(IntPtr window, uint message, IntPtr first, IntPtr second);

    [DllImport("user32.dll")]
    private static extern int GetMessageW([Out] byte[] message, IntPtr window, uint first, uint last);

    [DllImport("user32.dll")]
    private static extern IntPtr DispatchMessageW(byte[] message);
}
