<#
.SYNOPSIS
Records what has been added to the public surface. It never removes a line: that is a breaking change, made by hand.

.DESCRIPTION
It writes the manifest's CmdletsToExport, the list in tests/Cmdlets/Shipping/Surface.txt, and the
PublicAPI.Unshipped.txt of each library. Build with -Quick, or the analyzer refuses the additions first.
#>
$root = Split-Path $PSScriptRoot

function Add-Entry([string] $Path, [string] $Header, [string[]] $Entry) {
    $known = @(if (Test-Path -LiteralPath $Path) { [IO.File]::ReadAllLines($Path) -notlike '#*' })
    $all = [Collections.Generic.SortedSet[string]]::new([string[]] @($known + $Entry | Where-Object { $_ }), [StringComparer]::Ordinal)
    [IO.File]::WriteAllText($Path, (@($Header) + $all -join "`n") + "`n")
    if ($all.Count -gt $known.Count) { Write-Host "Added $($all.Count - $known.Count) to $($Path.Substring($root.Length + 1))" }
}

# The DLL itself, since the manifest hides a cmdlet that it does not list yet.
$cmdlets = @((Import-Module "$root/out/Fluidics/Core/Fluidics.dll" -PassThru).ExportedCmdlets.Values | Sort-Object Name)

# With commas the list is one value. Without them each name is a statement, which every import has to compile.
$exports = "CmdletsToExport        = @(`n$(($cmdlets | ForEach-Object { "        '$_'" }) -join ",`n")`n    )"
[IO.File]::WriteAllText("$root/Fluidics.psd1", ([IO.File]::ReadAllText("$root/Fluidics.psd1") -replace "CmdletsToExport +=\s*('\*'|@\([^)]*\))", $exports))
Add-Entry "$root/tests/Cmdlets/Shipping/Surface.txt" '# Fluidics surface, format 1. ./build.ps1 Surface adds to it.' (& "$PSScriptRoot/Support/Get-Surface.ps1" $cmdlets)

$libraries = 'Fluidics.Core', 'Fluidics.Simulation'
foreach ($library in $libraries) {
    'Shipped', 'Unshipped' | ForEach-Object { Add-Entry "$root/src/$library/PublicAPI.$_.txt" '#nullable enable' @() }
}

$env:DOTNET_CLI_UI_LANGUAGE = 'en'
$log = dotnet build "$root/src/Fluidics.Simulation" --configuration Release --framework netstandard2.0 --no-incremental --verbosity quiet -nologo -tl:off -p:TreatWarningsAsErrors=false
if ($LASTEXITCODE) { throw "The libraries did not build.`n$($log -join "`n")" }
foreach ($library in $libraries) {
    $symbols = $log | ForEach-Object { if ($_ -match "RS0016: Symbol '(.+)' is not part of .*$library\.csproj") { $Matches[1] } }
    Add-Entry "$root/src/$library/PublicAPI.Unshipped.txt" '#nullable enable' $symbols
}

# What else the analyzers found, such as a removed member, will fail the next build.
@($log) -match ': warning (?!RS0016)' | Select-Object -Unique | Write-Warning
