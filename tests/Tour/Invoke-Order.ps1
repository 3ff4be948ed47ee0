<#
.SYNOPSIS
Runs in the shell under test. It does what Guest.psm1 sends it over loopback, and sends back the result.

.DESCRIPTION
Each message is a line: an object as remoting would serialize it, in Base64. Every call here blocks, so none of them
needs the thread pool.
#>
param([Parameter(Mandatory)] [int] $HostPort)

$ErrorActionPreference, $ProgressPreference = 'Stop', 'SilentlyContinue'
$guestStream = [Net.Sockets.TcpClient]::new('127.0.0.1', $HostPort).GetStream()
$guestReader = [IO.StreamReader]::new($guestStream)
while ($guestLine = $guestReader.ReadLine()) {
    $guestText = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($guestLine))
    $guestOrder = [Management.Automation.PSSerializer]::Deserialize($guestText)
    $guestArguments = @($guestOrder.Arguments)
    $guestReply = try { @{ Output = @(. ([scriptblock]::Create($guestOrder.Script)) @guestArguments) } }
    catch { @{ Failure = @{ Id = $_.FullyQualifiedErrorId -replace ',.*'; Message = "$_" } } }

    $guestText = [Management.Automation.PSSerializer]::Serialize($guestReply, 3)
    $guestLine = [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($guestText))
    $guestStream.Write([Text.Encoding]::ASCII.GetBytes("$guestLine`n"))
}
