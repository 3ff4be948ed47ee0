# Writes a rig file with these device entries, and gives its path.
function New-Rig([string] $Devices) {
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).psd1"
    Set-Content -LiteralPath $path -Value "@{`n    Version = 1`n    Devices = @{`n$Devices`n    }`n}"
    $path
}

function Get-Drift([string] $Path, [switch] $Simulate) {
    Test-FluidRig $Path -Simulate:$Simulate | ForEach-Object { "$($_.Device) $($_.Setting) $($_.Expected) $($_.Actual)" }
}

function Edit-File([string] $Path, [string] $Old, [string] $New) {
    $text = [IO.File]::ReadAllText($Path)
    $text | Should -Match ([regex]::Escape($Old))
    [IO.File]::WriteAllText($Path, $text.Replace($Old, $New))
}
