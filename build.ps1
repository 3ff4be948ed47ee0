<#
.SYNOPSIS
Builds the module into out/Fluidics, then runs a task.

.DESCRIPTION
Each task is a script in .build, with its own help.

.PARAMETER Quick
Builds for PowerShell 7 only, without the analyzers and the help.

.PARAMETER Filter
Narrows the task. For Test, it is part of the name of an xunit class or of a Pester file; commas part several.

.PARAMETER NoBuild
Uses the module as it was last built.

.EXAMPLE
./build.ps1 Test -Quick -Filter ValveHub
#>
param(
    [ValidateSet(
        'Build', 'Test', 'TestWindows', 'TestOldest', 'Demo', 'Soak', 'Benchmark', 'Package', 'Help', 'Examples',
        'Surface'
    )]
    [string] $Task = 'Build',
    [switch] $Quick,
    [string] $Filter,
    [switch] $NoBuild
)

$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = 'true'

# These tasks mend what the full build would refuse or compile.
$isDraft = $Quick -or $Task -in 'Help', 'Examples', 'Surface'
if (-not $NoBuild) { & "$PSScriptRoot/.build/Build.ps1" -Quick:$isDraft }
if ($Task -eq 'Build') { return }

$script = Get-Command ([WildcardPattern]::Escape("$PSScriptRoot/.build/$Task.ps1"))
$options = @{}
foreach ($name in 'Quick', 'Filter') {
    if ($PSBoundParameters.ContainsKey($name) -and $script.Parameters.ContainsKey($name)) { $options[$name] = $PSBoundParameters[$name] }
}

# What else was typed goes to the task.
$global:LASTEXITCODE = 0
& $script @options @args
exit $LASTEXITCODE
