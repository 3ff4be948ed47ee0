Write-Title 'A method: routes, doses, rounds and a hand-over'
Get-FluidDevice | Disconnect-FluidDevice

$folder = Join-Path (Split-Path (Split-Path $PSScriptRoot)) 'out/demo'
$null = [IO.Directory]::CreateDirectory($folder)
Push-Location -LiteralPath $folder
try {
    Copy-Item -LiteralPath "$PSScriptRoot/95-Method.psd1" -Destination rig.psd1
    Copy-Item -LiteralPath "$PSScriptRoot/95-Method.csv" -Destination round.csv
    Remove-Item method.jsonl -ErrorAction Ignore
    Show { $null = Connect-FluidRig rig.psd1 -Simulate; Initialize-Mvp selector }
    Show { Get-FluidRoute }
    Show { Get-Content round.csv }
    Show { (Import-FluidProtocol round.csv -ForEach (1..3) | Test-FluidProtocol -Summary).Totals }
    Show {
        Import-FluidProtocol round.csv -ForEach (1..3) |
            Invoke-FluidProtocol -JournalPath method.jsonl |
            Where-Object Action -EQ Dose |
            Format-Table Step, Section, Device, Microliters, Status
    }
    Show { Export-FluidReport method.jsonl method.html -Title 'Three rounds' }
    Write-Host "`nVolumes are calculated, not measured. A rehearsal does not wait for the microscope."
    Write-Host "The report is $((Get-Item method.html).FullName)"
}
finally { Pop-Location }
