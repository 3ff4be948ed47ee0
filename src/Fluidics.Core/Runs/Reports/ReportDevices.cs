namespace Fluidics.Runs;

/// <summary>The devices of a chain, as its first run found them and its last run left them.</summary>
internal static class ReportDevices
{
    public static void Add(Html page, RunChain chain)
    {
        page.Add(
            $"""
            <section><h2>Devices</h2><div class="scroll"><table><thead><tr>
            <th>Device</th><th>At the end</th><th>At the start</th>
            <th>Type</th><th>Port</th><th>Serial number</th><th>Firmware</th></tr></thead><tbody>
            """
        );
        foreach (var device in chain.Devices)
        {
            var (tone, end) = chain.Last.SafeStates.Find(safe => safe.Device == device.Name) switch
            {
                { Problem: null } => ("good", "Safe state"),
                not null => ("bad", "Not safe"),
                _ => chain.Last.Outcome == RunOutcome.Completed ? ("", "As its rows left it") : ("bad", "Unknown"),
            };
            page.Add(
                $"""
                <tr><td>{device.Name}</td><td class="result {tone}">{end}</td><td>{device.Status}</td>
                <td>{device.Type}</td><td>{device.Port}</td>
                <td>{device.SerialNumber}</td><td>{device.Firmware}</td></tr>
                """
            );
        }

        page.Add($"</tbody></table></div></section>");
    }
}
