# A guest is a shell under test, of another version or for another system. Variables and devices last in it from one
# script to the next, and every error ends its script. TestSupport.psm1 must be imported.

$ErrorActionPreference = 'Stop'
$patience = 120

# -Launch is given a script, its arguments and a file for its output, and gives the process that it has started.
function Start-Guest([scriptblock] $Launch) {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $guest = [pscustomobject]@{ Process = $null; Client = $null; Reader = $null; Log = [IO.Path]::GetTempFileName() }
    try {
        $guest.Process = & $Launch "$PSScriptRoot/Invoke-Order.ps1" $listener.LocalEndpoint.Port $guest.Log
        Wait-Until { $listener.Pending() -or $guest.Process.HasExited } -Seconds $patience
        if (-not $listener.Pending()) {
            throw "The shell ran nothing, and its exit code was $($guest.Process.ExitCode). $(Get-GuestLog $guest)"
        }

        $guest.Client = $listener.AcceptTcpClient()
        $guest.Reader = [IO.StreamReader]::new($guest.Client.GetStream())
        $guest
    }
    catch {
        Stop-Guest $guest
        throw
    }
    finally { $listener.Stop() }
}

function Stop-Guest([psobject] $Guest) {
    if (-not $Guest) { return }
    Stop-Peer $Guest.Process
    if ($Guest.Client) { $Guest.Client.Dispose() }
    [IO.File]::Delete($Guest.Log)
}

function Get-GuestLog([psobject] $Guest) { [IO.File]::ReadAllText($Guest.Log) }

# Starts a script in the guest, and does not wait for it.
function Send-Guest([psobject] $Guest, [scriptblock] $Script, [object[]] $ArgumentList = @()) {
    $text = [Management.Automation.PSSerializer]::Serialize(@{ Script = "$Script"; Arguments = $ArgumentList }, 3)
    $line = [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($text))
    $Guest.Client.GetStream().Write([Text.Encoding]::ASCII.GetBytes("$line`n"))
}

function Read-Reply([psobject] $Guest) {
    $line = $Guest.Reader.ReadLineAsync()
    if (-not $line.Wait($patience * 1000)) { throw "The shell has not answered. $(Get-GuestLog $Guest)" }
    if (-not $line.Result) { throw "The shell has ended. $(Get-GuestLog $Guest)" }
    $text = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($line.Result))
    [Management.Automation.PSSerializer]::Deserialize($text)
}

# Waits for the script that was sent, and gives its output.
function Receive-Guest([psobject] $Guest) {
    $reply = Read-Reply $Guest
    if ($reply.Failure) { throw "$($reply.Failure.Id): $($reply.Failure.Message)" }
    $reply.Output
}

function Invoke-Guest([psobject] $Guest, [scriptblock] $Script, [object[]] $ArgumentList = @()) {
    Send-Guest $Guest $Script $ArgumentList
    Receive-Guest $Guest
}

Export-ModuleMember *-Guest, Get-GuestLog
