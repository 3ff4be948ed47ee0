<#
.SYNOPSIS
Packs the built module as out/Fluidics.<version>.nupkg, which Install-PSResource and Install-Module take from a folder or a feed.
#>
param([switch] $Quick)

if ($Quick) { throw 'A quick build has no Windows PowerShell edition and no help. Leave -Quick out.' }
Add-Type -AssemblyName System.IO.Compression

$root = Split-Path $PSScriptRoot
$module = Join-Path $root 'out/Fluidics'
$manifest = Import-PowerShellDataFile -LiteralPath "$root/Fluidics.psd1"
$path = Join-Path $root "out/Fluidics.$($manifest.ModuleVersion).nupkg"

# Named one by one, so that nothing else that has found its way into the folder can ship.
$files = @('Fluidics.psd1', 'Fluidics.Format.ps1xml', 'en-US/Fluidics.dll-Help.xml')
$files += foreach ($edition in 'Core', 'Desktop') { 'Fluidics', 'Fluidics.Core', 'Fluidics.Simulation' | ForEach-Object { "$edition/$_.dll" } }
$files += Get-ChildItem -LiteralPath "$root/src/Fluidics" -Filter '*.Types.ps1xml' | ForEach-Object Name
$files += Get-ChildItem -LiteralPath "$root/docs/about" | ForEach-Object { "en-US/$($_.BaseName).help.txt" }

# Find-Command and the galleries learn what a package holds from these tags.
$tags = @('PSModule', 'PSIncludes_Cmdlet') + $manifest.PrivateData.PSData.Tags + ($manifest.CmdletsToExport | ForEach-Object { "PSCmdlet_$_", "PSCommand_$_" })
$extensions = @('nuspec') + ($files -replace '^.*\.') | Select-Object -Unique
$parts = [ordered]@{
    'Fluidics.nuspec' = @"
<package xmlns="http://schemas.microsoft.com/packaging/2011/08/nuspec.xsd">
  <metadata>
    <id>Fluidics</id>
    <version>$($manifest.ModuleVersion)</version>
    <authors>$([Security.SecurityElement]::Escape($manifest.Author))</authors>
    <description>$([Security.SecurityElement]::Escape($manifest.Description))</description>
    <requireLicenseAcceptance>false</requireLicenseAcceptance>
    <tags>$tags</tags>
  </metadata>
</package>
"@
    '[Content_Types].xml' = @"
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml" />
  $($extensions | ForEach-Object { "<Default Extension=`"$_`" ContentType=`"application/octet`" />" })
</Types>
"@
    '_rels/.rels' = @'
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
  <Relationship Type="http://schemas.microsoft.com/packaging/2010/07/manifest" Target="/Fluidics.nuspec" Id="manifest" />
</Relationships>
'@
}

$content = [IO.MemoryStream]::new()
$zip = [IO.Compression.ZipArchive]::new($content, [IO.Compression.ZipArchiveMode]::Create)
foreach ($name in @($parts.Keys) + $files) {
    if ($parts.Contains($name)) { $bytes = [Text.Encoding]::UTF8.GetBytes($parts[$name]) } else { $bytes = [IO.File]::ReadAllBytes("$module/$name") }
    $entry = $zip.CreateEntry($name).Open()
    $entry.Write($bytes, 0, $bytes.Length)
    $entry.Dispose()
}
$zip.Dispose()
[IO.File]::WriteAllBytes($path, $content.ToArray())
Write-Host "Wrote $path"
