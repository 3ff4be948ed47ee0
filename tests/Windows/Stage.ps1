# The stage of the tour for PowerShell under Wine. tests/Tour/Tour.Support.ps1 says what a stage defines.

$expectedShell = 'PowerShell 7.6.*, .NET 10.*, Win32NT'

# The numbers go past COM9, where Windows needs another form of name.
function Open-Stage([Collections.IDictionary] $Link) {
    $ports, $targets = @{}, @{}
    foreach ($name in $Link.Keys) {
        $ports[$name] = "COM$(7 + $ports.Count)"
        $targets[$ports[$name]] = $Link[$name]
    }
    @{ Ports = $ports; HasLocks = $false; Machine = New-WineMachine $targets }
}

function Close-Stage([hashtable] $Stage) { Remove-WineMachine $Stage.Machine }

function ConvertTo-StagePath([string] $Path) { ConvertTo-WinePath $Path }

function Start-StageShell([hashtable] $Stage, [string] $Script, [string[]] $ArgumentList, [string] $LogPath) {
    Start-WineShell $Stage.Machine $Script $ArgumentList $LogPath
}
