# What the tests of endings share: devices that other processes can reach, and child shells that drive them.

function Start-Bench([string[]] $Type = 'ValveHub') {
    foreach ($each in $Type) {
        $link = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid())"
        $more = if ($IsWindows) { @{} } else { @{ LinkPath = $link } }
        Start-FluidSimulator $each -Transport (Get-OutsideTransport) @more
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

# Starts a shell. On Unix that is by way of sh, which runs -Before first, and joins its error stream to its output.
function Start-Child([string] $Script, [string] $Before = ':', [hashtable] $Variable = @{}) {
    $text = "`$ProgressPreference = 'SilentlyContinue'; Import-Module '$(Get-RepositoryPath Fluidics.psd1)'; $Script"
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).ps1"
    Set-Content -LiteralPath $path -Value $text
    $shell = @(Get-ShellCommand) + '-NoProfile', '-NonInteractive', '-File', $path
    if ($IsWindows) {
        $process = Start-Peer $shell[0] ($shell | Select-Object -Skip 1) $Variable -PipeErrors
        return $process | Add-Member Errors $process.StandardError.ReadToEndAsync() -PassThru
    }

    # A signal that the test runner was started to ignore would be ignored by its children too.
    $reset = if ($IsLinux) { 'env', '--default-signal' } else { , 'env' }
    $words = @($reset | Select-Object -Skip 1) + 'sh', '-c', "ulimit -c 0; $Before; exec `"`$@`" 2>&1", 'sh'
    Start-Peer env ($words + $shell) $Variable
}

function Send-Signal([Diagnostics.Process] $Process, [string] $Name) {
    Assert-Signal
    sh -c "kill -s $Name $($Process.Id)"
}

function Wait-Child([Diagnostics.Process] $Process, [scriptblock] $Until) {
    Wait-Until { $Process.HasExited -or (& $Until) } -Seconds 120
    if (-not (& $Until)) { throw "The shell ended early: $(Receive-Child $Process)" }
}

# Waits for the shell to end, and gives all that it wrote.
function Receive-Child([Diagnostics.Process] $Process) {
    $text = $Process.StandardOutput.ReadToEndAsync()
    Wait-Until { $Process.HasExited -and $text.IsCompleted } -Seconds 120
    $text.Result + $Process.Errors.Result -replace '\e\[[0-9;]*m' -replace '\s+', ' '
}

function Get-LastEvent([string] $Path, [int] $Count) {
    Get-Content -LiteralPath $Path -Tail $Count | ForEach-Object { (ConvertFrom-Json $_).event }
}
