# What the Pester files share. The Test task imports this and Fluidics; each file calls Reset-Fluidics after its tests.

# Windows PowerShell lacks this variable.
if ($PSVersionTable.PSEdition -eq 'Desktop') { $global:IsWindows = $true }

function Get-RepositoryPath([string] $Child = '') {
    [IO.Path]::GetFullPath([IO.Path]::Combine($PSScriptRoot, '../../..', $Child)).TrimEnd('/', '\')
}

function Reset-Fluidics {
    Get-FluidDevice | Disconnect-FluidDevice -Confirm:$false
    Get-FluidSimulator | Stop-FluidSimulator
}

# The frames that a device has sent, as hex or as text without line ends.
function Get-SentFrame([object] $Device) {
    Get-FluidTrace $Device | Where-Object Direction -EQ Sent | ForEach-Object { $_.Bytes.ToString() }
}

function Get-SentText([object] $Device) {
    Get-FluidTrace $Device | Where-Object Direction -EQ Sent | ForEach-Object { (-join [char[]][byte[]]$_.Bytes).TrimEnd("`r", "`n") }
}

# The first error of a command, terminating or not.
function Get-Failure([scriptblock] $Command) {
    $record = try { & $Command 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] } } catch { $_ }
    if (-not $record) { throw "No error came from: $Command" }
    @($record)[0]
}

# Asserts the error id and, if given, a wildcard for the message; with -Device, also that nothing was sent to it.
function Assert-Failure([string] $Id, [scriptblock] $Command, [string] $Like = '*', [object] $Device) {
    $before = if ($Device) { @(Get-SentFrame $Device).Count }
    $record = Get-Failure $Command
    ($record.FullyQualifiedErrorId -split ',')[0] | Should -Be $Id -Because $record.Exception.Message
    $record.Exception.Message | Should -BeLike $Like
    if ($Device) { @(Get-SentFrame $Device).Count | Should -Be $before -Because 'nothing may be sent' }
}

# Waits for what another thread or process brings about. The bound only ends a test that has failed.
function Wait-Until([scriptblock] $Condition, [int] $Seconds = 60) {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    while (-not (& $Condition)) {
        if ($watch.Elapsed.TotalSeconds -gt $Seconds) { throw "It never came true: $Condition" }
        [Threading.Thread]::Sleep(5)
    }
}

# Skips the test when a program is missing. .ci/run installs them all on Linux, so there it fails instead.
function Assert-Peer([string] $Command, [string] $PythonModule) {
    if ($PythonModule) { $Command = '/usr/bin/python3' }

    # Under Wine the programs of Linux can be seen, but a test cannot talk to them.
    $isForeign = $IsWindows -and $Command -like '/*'
    $found = -not $isForeign -and (Get-Command $Command -CommandType Application -ErrorAction Ignore)
    if ($found -and $PythonModule) {
        & $Command -c "import importlib.util, sys; sys.exit(importlib.util.find_spec('$PythonModule') is None)"
        $found = $LASTEXITCODE -eq 0
    }
    if ($found) { return }
    $reason = "$(if ($PythonModule) { "$Command with $PythonModule" } else { $Command }) is not installed"
    if ($env:FLUIDICS_HAS_PEERS -and $IsLinux) { throw $reason }
    Set-ItResult -Skipped -Because $reason
}

# Wine has no SDK. There the task has built beforehand what a test would build for itself.
function Test-Sdk { [bool] (Get-Command dotnet -CommandType Application -ErrorAction Ignore) }

function Assert-PseudoTerminal {
    if ($IsWindows) { Set-ItResult -Skipped -Because 'Windows has no pseudo-terminals' }
}

function Assert-Signal {
    if ($IsWindows) { Set-ItResult -Skipped -Because 'Windows has no Unix signals' }
}

function Assert-PowerShell7 {
    if ($PSVersionTable.PSEdition -eq 'Desktop') { Set-ItResult -Skipped -Because 'the test needs PowerShell 7' }
}

# The transport of a simulator that another process can reach: a serial port, where the system can make one.
function Get-OutsideTransport { if ($IsWindows) { 'Tcp' } else { 'Pty' } }

# The program and first arguments that start this same PowerShell.
function Get-ShellCommand {
    $program = (Get-Process -Id $PID).Path
    $program
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }
}

# Starts a program with its input and output piped. End it with Stop-Peer.
function Start-Peer([string] $FilePath, [string[]] $ArgumentList, [hashtable] $Variable = @{}, [switch] $PipeErrors) {
    # Windows PowerShell has no list of arguments, and .NET splits this line by the rules of Windows everywhere.
    $line = foreach ($word in $ArgumentList) {
        '"' + ($word -replace '(\\*)"', '$1$1\"' -replace '\\+\z', '$0$0') + '"'
    }
    $start = [Diagnostics.ProcessStartInfo]::new($FilePath, "$line")
    foreach ($name in $Variable.Keys) { $start.EnvironmentVariables[$name] = $Variable[$name] }
    $start.UseShellExecute = $false
    $start.RedirectStandardInput = $true
    $start.RedirectStandardOutput = $true
    $start.RedirectStandardError = $PipeErrors
    [Diagnostics.Process]::Start($start)
}

function Read-PeerLine([Diagnostics.Process] $Process) {
    $line = $Process.StandardOutput.ReadLineAsync()
    if (-not $line.Wait(120000)) { throw 'The process wrote no line.' }
    $line.Result
}

function Stop-Peer([Diagnostics.Process] $Process) {
    if (-not $Process) { return }
    if ($PSVersionTable.PSEdition -eq 'Core') { $Process.Kill($true) }
    elseif (-not $Process.HasExited) { $Process.Kill() }
    if (-not $Process.WaitForExit(120000)) { throw "Process $($Process.Id) cannot be ended." }
}

# Runs a script in another PowerShell process that has Fluidics imported.
function Start-Shell([string] $Script) {
    $program, $first = Get-ShellCommand
    $text = "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; Import-Module '$((Get-RepositoryPath Fluidics.psd1) -replace "'", "''")'; $Script"
    Start-Peer $program (@($first | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-OutputFormat', 'Text', '-EncodedCommand', [Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($text)))
}

# Starts a script in another runspace of this process, which finds this one's devices by name.
function Start-Runspace([scriptblock] $Script, [object[]] $ArgumentList) {
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument((Get-RepositoryPath Fluidics.psd1)).Invoke()
    $shell.Commands.Clear()
    $null = $shell.AddScript($Script.ToString())
    foreach ($argument in $ArgumentList) { $null = $shell.AddArgument($argument) }
    [pscustomobject]@{ Shell = $shell; Handle = $shell.BeginInvoke() }
}

# Waits for it to end, and gives its Output and its Errors, Warnings and Progress.
function Receive-Runspace([psobject] $Run) {
    try {
        Wait-Until { $Run.Handle.IsCompleted }
        $streams = $Run.Shell.Streams
        [pscustomobject]@{ Output = @($Run.Shell.EndInvoke($Run.Handle)); Errors = @($streams.Error); Warnings = @($streams.Warning); Progress = @($streams.Progress) }
    }
    finally { $Run.Shell.Dispose() }
}

# Presses Ctrl+C on a script once -When holds. Give it work that would outlast the test: only a working stop then ends it.
function Invoke-Interrupted([scriptblock] $Script, [scriptblock] $When, [object[]] $ArgumentList) {
    $interrupted = Start-Runspace $Script $ArgumentList
    $isDue = $When
    Wait-Until { $interrupted.Handle.IsCompleted -or (& $isDue) }
    if ($interrupted.Handle.IsCompleted) { throw "It ended before Ctrl+C. $($interrupted.Shell.Streams.Error) $($interrupted.Shell.InvocationStateInfo.Reason)" }
    if (-not $interrupted.Shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(20000)) { throw 'Ctrl+C did not end it.' }
    $interrupted.Shell.Dispose()
}
