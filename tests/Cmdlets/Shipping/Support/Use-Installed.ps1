<#
.SYNOPSIS
A new user's first commands, with no Import-Module, and what they showed.
#>
$ErrorActionPreference = 'Stop'

$simulator = Start-FluidSimulator ValveHub -Transport Pty
$hub = Connect-FluidDevice ValveHub $simulator.Port -Name hub -Timeout 10s
Set-ValveHubState hub -Valve 1, 4 -State On

@{
    Folder = (Get-Module Fluidics).ModuleBase
    Editions = @((Get-Module Fluidics -ListAvailable).CompatiblePSEditions)
    Port = $hub.Port
    OpenValves = @($simulator.Devices[0].OpenValves)
    Table = Get-ValveHubState hub -Valve 4 | Out-String
    Synopsis = (Get-Help Set-ValveHubState).Synopsis
    Topic = "$((Get-Help about_Fluidics_Safety).Name)"
} | ConvertTo-Json
