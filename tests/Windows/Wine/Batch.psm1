# Runs Pester files in PowerShell for Windows, on a machine of their own. Wine.psm1 must be imported.

$ErrorActionPreference = 'Stop'

# End the batch with Remove-WineMachine.
function Start-WineBatch([string[]] $Path, [switch] $NoConsole) {
    $pester = ConvertTo-WinePath (& "$PSScriptRoot/../../../.build/Support/Get-PesterPath.ps1")
    $machine = New-WineMachine
    Set-Content -LiteralPath "$machine/files.txt" ($Path | ForEach-Object { ConvertTo-WinePath $_ })
    $arguments = (ConvertTo-WinePath $machine), $pester
    $process = Start-WineShell $machine "$PSScriptRoot/Invoke-Batch.ps1" $arguments "$machine/log" -NoConsole:$NoConsole
    [pscustomobject]@{ Machine = $machine; Process = $process }
}

# Waits for the batch, shows what it wrote, and gives its outcome. The exit code alone proves nothing.
function Receive-WineBatch([psobject] $Batch, [timespan] $Timeout = '00:25:00') {
    # In short waits, between which Ctrl+C is heard.
    $deadline = [datetime]::UtcNow + $Timeout
    while (-not $Batch.Process.WaitForExit(200) -and [datetime]::UtcNow -lt $deadline) { }
    Get-Content -LiteralPath "$($Batch.Machine)/log" | Write-Host
    if (-not $Batch.Process.HasExited) { throw "The shell under Wine has not ended within $Timeout." }

    $outcome, $code = "$($Batch.Machine)/outcome.xml", $Batch.Process.ExitCode
    if (-not (Test-Path -LiteralPath $outcome)) {
        throw "The shell under Wine left no results, and its exit code was $code. WINEDEBUG=err+all may say why."
    }
    if ($code) { throw "The shell under Wine ran its tests, and then ended with exit code $code." }
    Import-Clixml -LiteralPath $outcome
}
