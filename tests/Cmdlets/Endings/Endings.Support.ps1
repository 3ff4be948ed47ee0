# What the tests of endings share: devices on pseudo-terminals, and child shells that drive them.

function Start-Bench([string[]] $Type = 'ValveHub') {
    Assert-PseudoTerminal
    foreach ($each in $Type) {
        $link = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid())"
        Start-FluidSimulator $each -Transport Pty -LinkPath $link
    }
}

# A line of script that connects a simulator under the name of its type.
function Get-Connect($Simulator, [string] $More) {
    -join ($Simulator | ForEach-Object { "`$null = Connect-FluidDevice $($_.Type) '$($_.Port)' -Name $($_.Type) -Timeout 20s $More; " })
}

function Save-Sheet([string[]] $Row) {
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).csv"
    Set-Content -LiteralPath $path -Value (@('At,Device,Action,Value') + $Row)
    $path
}

function Get-OpenValve($Simulator) { "$($Simulator.Devices[0].OpenValves)" }

# Starts a shell by way of sh, which runs -Before first. Its error stream is joined to its output.
function Start-Child([string] $Script, [string] $Before = ':') {
    $text = "`$ProgressPreference = 'SilentlyContinue'; Import-Module '$(Get-RepositoryPath Fluidics.psd1)'; $Script"
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).ps1"
    Set-Content -LiteralPath $path -Value $text

    # A signal that the test runner was started to ignore would be ignored by its children too.
    $reset = if ($IsLinux) { 'env', '--default-signal' } else { , 'env' }
    $words = @($reset | Select-Object -Skip 1) + 'sh', '-c', "ulimit -c 0; $Before; exec `"`$@`" 2>&1", 'sh'
    Start-Peer env ($words + @(Get-ShellCommand) + '-NoProfile', '-NonInteractive', '-File', $path)
}

function Send-Signal([Diagnostics.Process] $Process, [string] $Name) { sh -c "kill -s $Name $($Process.Id)" }

function Wait-Child([Diagnostics.Process] $Process, [scriptblock] $Until) {
    Wait-Until { $Process.HasExited -or (& $Until) } -Seconds 120
    if (-not (& $Until)) { throw "The shell ended early: $($Process.StandardOutput.ReadToEnd())" }
}

# Waits for the shell to end, and gives all that it wrote.
function Receive-Child([Diagnostics.Process] $Process) {
    $text = $Process.StandardOutput.ReadToEndAsync()
    Wait-Until { $Process.HasExited -and $text.IsCompleted } -Seconds 120
    $text.Result -replace '\e\[[0-9;]*m' -replace '\s+', ' '
}

function Get-LastEvent([string] $Path, [int] $Count) {
    Get-Content -LiteralPath $Path -Tail $Count | ConvertFrom-Json | ForEach-Object event
}
