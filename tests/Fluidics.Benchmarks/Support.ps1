# What the rows share. Run.ps1 dot-sources this, and sets $Responder and $Brief.

function Send-Order([hashtable] $Order) {
    $Responder.StandardInput.WriteLine(($Order | ConvertTo-Json -Compress))
    $Responder.StandardOutput.ReadLine() | ConvertFrom-Json
}

# Replaces the responder's ports with new ones, and gives their names.
function Start-Port([string] $Type, [int] $Count = 1, [int[]] $Address = @(), [switch] $Paced, [switch] $Canned, [switch] $Logged, [switch] $Awake) {
    (Send-Order @{ Start = @{ Type = $Type; Ports = $Count; Addresses = $Address; IsPaced = [bool]$Paced; IsCanned = [bool]$Canned; IsLogged = [bool]$Logged; IsAwake = [bool]$Awake } }).Ports
}

# The Count of exchanges since it was last asked, and with -Logged the Exchanges themselves.
function Receive-Log { Send-Order @{} }

function Assert-Count([long] $Expected, [string] $Of, [psobject] $Log = (Receive-Log)) {
    if ($Log.Count -ne $Expected) { throw "$Of took $($Log.Count) exchanges, not $Expected." }
}

# A long timeout keeps a stalled machine from causing a resend. An AMPV gets 11 bits a character, as with the parity that a pseudo-terminal lacks.
function Connect-Unit([string] $Type, [Parameter(ValueFromPipeline)] [string] $Port, [hashtable] $More = @{}) {
    process {
        $line = if ($Type -eq 'Ampv') { @{ StopBits = 'Two' } } else { @{} }
        Connect-FluidDevice -Type $Type -Port $Port -Timeout 30s @line @More
    }
}

# Starts a shell that runs rows, parted by semicolons, on a Valve Hub named hub. It writes a line for each row that is confirmed.
function Start-Protocol([string] $Port, [string] $Rows, [string] $Options, [string[]] $Under) {
    $script = @"
Import-Module '$((Get-RepositoryPath Fluidics.psd1) -replace "'", "''")'
`$ProgressPreference = 'SilentlyContinue'
`$null = Connect-FluidDevice -Type ValveHub -Port $Port -Name hub -Timeout 30s
try { 'At,Device,Action,Value;$Rows' -split ';' | ConvertFrom-Csv | Invoke-FluidProtocol $Options -WarningAction Ignore -ErrorAction Stop | ForEach-Object Row }
catch { `$_.FullyQualifiedErrorId }
"@
    $program, $arguments = @($Under | Where-Object { $_ }) + (Get-ShellCommand) + '-NoProfile', '-NonInteractive', '-Command', $script
    Start-Peer $program $arguments
}

function Select-Size([int] $Full, [int] $Short) { if ($Brief) { $Short } else { $Full } }

# Milliseconds of the clock that the responder uses too.
function Get-Now { [Diagnostics.Stopwatch]::GetTimestamp() * 1000.0 / [Diagnostics.Stopwatch]::Frequency }

function Measure-Time([scriptblock] $Work) {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $null = & $Work
    $watch.Elapsed.TotalMilliseconds
}

function Get-Percentile([double[]] $Value, [double] $Percent) {
    $sorted = [double[]]$Value.Clone()
    [Array]::Sort($sorted)
    $sorted[[Math]::Max(0, [Math]::Ceiling($sorted.Count * $Percent / 100) - 1)]
}

function Get-Median([double[]] $Value) { Get-Percentile $Value 50 }

# Runs the contenders in turn, round after round, so that a slow spell strikes them alike. The first round only warms up.
# A contender gives one number, or a table of several. Their medians are then named as in "FluidicsLate".
function Measure-Round([int] $Rounds, [Collections.IDictionary] $Contenders) {
    $samples = @{}
    foreach ($round in [int][bool]$Brief..(Select-Size $Rounds 1)) {
        foreach ($contender in $Contenders.Keys) {
            $sample = & $Contenders[$contender]
            if ($sample -isnot [hashtable]) { $sample = @{ '' = $sample } }
            if ($round) { $sample.Keys | ForEach-Object { $samples["$contender$_"] += @($sample[$_]) } }
        }
    }
    $medians = @{}
    foreach ($contender in $samples.Keys) { $medians[$contender] = Get-Median $samples[$contender] }
    $medians
}

# Runs a script in Peers, and gives the numbers that it prints.
function Invoke-Peer([string] $Script, [string[]] $Argument) {
    $numbers = /usr/bin/python3 "$PSScriptRoot/Peers/$Script" @Argument
    if ($LASTEXITCODE) { throw "$Script $Argument did not run. The benchmark needs Debian's python3-serial, python3-pymodbus and libmodbus-dev." }
    [double[]]$numbers
}

# Milliseconds for each exchange of another library, in a new process.
function Measure-Peer([string] $Name, [string] $Port, [int] $Count, [int[]] $Registers = @(), [switch] $SecondHalf) {
    (Invoke-Peer peer.py (@($Name, $Port, $Count) + $Registers))[[int][bool]$SecondHalf]
    Assert-Count $Count $Name
}

# Runs Cold.ps1 in a new shell. It gives the milliseconds of the Connect, and of an Early and a Late call.
function Measure-ColdLoop([string] $Through, [string] $Port, [int] $Count) {
    $program, $first = Get-ShellCommand
    $manifest = Get-RepositoryPath out/Fluidics/Fluidics.psd1
    $arguments = '-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/Peers/Cold.ps1", $Through, $Port, $Count, $manifest
    $times = & $program @(@($first | Where-Object { $_ }) + $arguments)
    if ($LASTEXITCODE) { throw "The loop through $Through failed in a new shell." }

    # Connecting asks for the model, the serial number and the firmware.
    Assert-Count ($Count + 3 * ($Through -eq 'Fluidics')) $Through
    $connect, $early, $late = [double[]](-split $times)
    @{ Connect = $connect; Early = $early; Late = $late }
}

# Milliseconds for each Get-ValveHubState in a loop.
function Measure-ValveLoop([int] $Count) {
    $time = Measure-Time { for ($i = 0; $i -lt $Count; $i++) { $null = Get-ValveHubState -Valve 4 } }
    Assert-Count $Count Get-ValveHubState
    $time / $Count
}

function Get-LiveMemory {
    [GC]::WaitForPendingFinalizers()
    [GC]::GetTotalMemory($true)
}

# The target is judged before the value is rounded to three digits. A -Detail is left out of the docs, unless it misses.
function New-Figure {
    param(
        [string] $Figure, [double] $Value, [string] $Unit,
        [Nullable[double]] $AtMost, [Nullable[double]] $AtLeast, [switch] $Detail
    )
    $target = if ($null -ne $AtMost) { "at most $AtMost" } elseif ($null -ne $AtLeast) { "at least $AtLeast" }
    $holds = if ($target) { ($null -eq $AtMost -or $Value -le $AtMost) -and ($null -eq $AtLeast -or $Value -ge $AtLeast) }
    [pscustomobject]@{
        Row      = $RowName
        Figure   = $Figure
        Value    = [double]$Value.ToString('G3', [cultureinfo]::InvariantCulture)
        Unit     = $Unit
        Target   = $target
        Holds    = $holds
        IsDetail = $Detail -and $holds -ne $false
    }
}
