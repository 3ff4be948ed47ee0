Write-Title 'A timed run across all five'
$types = [ordered]@{ hub = 'ValveHub'; center = 'ControlCenter'; selector = 'Mvp'; pool = 'Ampv'; pump = 'Xavitech' }

# Fresh simulators, so that the run does not depend on the tour so far.
Get-FluidDevice | Disconnect-FluidDevice
foreach ($name in $types.Keys) { $null = Connect-FluidDevice -Type $types[$name] -Simulate -Name $name }
Initialize-Mvp selector

$folder = Join-Path (Split-Path (Split-Path $PSScriptRoot)) 'out/demo'
$null = [IO.Directory]::CreateDirectory($folder)
Push-Location -LiteralPath $folder
try {
    Copy-Item -LiteralPath "$PSScriptRoot/90-Protocol.csv" -Destination wash.csv
    Remove-Item wash.jsonl -ErrorAction Ignore
    Show { Get-Content wash.csv -TotalCount 5 }
    Show { Test-FluidProtocol wash.csv }
    Show { Invoke-FluidProtocol wash.csv -JournalPath wash.jsonl }
    Show { Export-FluidReport -JournalPath wash.jsonl -Path wash.html }
    Write-Host "`nThe simulators skipped the waits. The report is $((Get-Item wash.html).FullName)"
}
finally { Pop-Location }
