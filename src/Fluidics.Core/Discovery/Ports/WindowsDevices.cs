using System.Runtime.InteropServices;
using System.Text;

namespace Fluidics.Discovery;

/// <summary>Asks Windows for the ports that are present. It needs no administrator and no WMI.</summary>
internal static class WindowsDevices
{
    private const string PortsClass = "{4d36e978-e325-11ce-bfc1-08002be10318}";
    private const uint PresentInClass = 0x100 | 0x200;
    private const uint AnyText = 0x2;
    private const uint AnyNumber = 0x10;
    private const int LongestId = 200;
    private static readonly IntPtr LocalMachine = new(unchecked((int)0x80000002));

    public static IReadOnlyList<WindowsDevice> Present()
    {
        if (CM_Get_Device_ID_List_SizeW(out var length, PortsClass, PresentInClass) != 0)
        {
            return [];
        }

        // With room for an adapter that is plugged in between the two calls.
        var ids = new char[length + (4 * LongestId)];
        return CM_Get_Device_ID_ListW(PortsClass, ids, ids.Length, PresentInClass) != 0
            ? []
            : [.. new string(ids).Split(['\0'], StringSplitOptions.RemoveEmptyEntries).Select(Read)];
    }

    private static WindowsDevice Read(string id)
    {
        var key = $@"SYSTEM\CurrentControlSet\Enum\{id}";
        var parameters = $@"{key}\Device Parameters";
        int? timer = Value(parameters, "LatencyTimer", AnyNumber) is { Length: 4 } bytes
            ? BitConverter.ToInt32(bytes, 0)
            : null;
        return new WindowsDevice(
            Text(parameters, "PortName") ?? "",
            id,
            Parent(id),
            Text(key, "FriendlyName"),
            Text(key, "Mfg"),
            timer
        );
    }

    private static string? Parent(string id)
    {
        var text = new char[LongestId + 1];
        return
            CM_Locate_DevNodeW(out var node, id, 0) == 0
            && CM_Get_Parent(out var parent, node, 0) == 0
            && CM_Get_Device_IDW(parent, text, text.Length, 0) == 0
            ? new string(text).Split('\0')[0]
            : null;
    }

    private static string? Text(string key, string name) =>
        Value(key, name, AnyText) is { } bytes ? Encoding.Unicode.GetString(bytes).Split('\0')[0] : null;

    private static byte[]? Value(string key, string name, uint kind)
    {
        var data = new byte[2048];
        var size = data.Length;
        return RegGetValueW(LocalMachine, key, name, kind, IntPtr.Zero, data, ref size) == 0
            ? [.. data.Take(size)]
            : null;
    }

    [DllImport("cfgmgr32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int CM_Get_Device_ID_List_SizeW(out int length, string filter, uint flags);

    [DllImport("cfgmgr32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int CM_Get_Device_ID_ListW(string filter, [Out] char[] buffer, int length, uint flags);

    [DllImport("cfgmgr32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int CM_Locate_DevNodeW(out uint node, string id, uint flags);

    [DllImport("cfgmgr32", ExactSpelling = true)]
    private static extern int CM_Get_Parent(out uint parent, uint node, uint flags);

    [DllImport("cfgmgr32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int CM_Get_Device_IDW(uint node, [Out] char[] buffer, int length, uint flags);

    [DllImport("advapi32", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int RegGetValueW(
        IntPtr root,
        string key,
        string name,
        uint flags,
        IntPtr type,
        [Out] byte[] data,
        ref int size
    );
}
