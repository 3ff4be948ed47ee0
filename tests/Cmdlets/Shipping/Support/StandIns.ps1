# What examples call in place of the commands that would wait, ask, or reach outside the test.

function Start-Sleep([double] $Seconds, [int] $Milliseconds) {
    [Fluidics.Examples.Bench]::Sleep([timespan]::FromSeconds($Seconds + $Milliseconds / 1000))
}

function Get-FluidPort { [Fluidics.Examples.Bench]::Ports() }

function Invoke-Command {
    $block = $args | Where-Object { $_ -is [scriptblock] } | Select-Object -First 1
    & ([scriptblock]::Create(("$block" -replace '\$using:', '$')))
}

function New-PSSession { 'session' }

function Start-Job { throw 'A job is another process, which has no bench. Write the example without one.' }

'Import-Module', 'Remove-Module', 'Install-Module', 'Install-PSResource', 'Register-PSRepository', 'Register-PSResourceRepository',
'Unblock-File', 'Enter-PSSession', 'Remove-PSSession', 'Disconnect-PSSession', 'Connect-PSSession', 'Get-PSSession',
'Send-MailMessage', 'Invoke-RestMethod', 'Invoke-WebRequest', 'Invoke-Item', 'Start-Process', 'Read-Host', 'Get-Credential', 'Out-GridView',
'Register-ScheduledTask', 'New-ScheduledTaskAction', 'New-ScheduledTaskTrigger', 'Write-EventLog', './build.ps1', '.\build.ps1' |
    ForEach-Object { Invoke-Expression "function $_ { }" }
