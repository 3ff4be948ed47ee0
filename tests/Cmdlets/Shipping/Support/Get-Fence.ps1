<#
.SYNOPSIS
The PowerShell examples of the README and the docs, and the files that they show, in page order.
.DESCRIPTION
A fence opened as ```csv wash.csv is a file of that name. Fences with the same Session run one after
the other: a whole guide, or one example of a cmdlet's page.
#>
param([string[]] $Page = '*')

$root = (Resolve-Path -LiteralPath "$PSScriptRoot/../../../..").ProviderPath
$files = @(Get-ChildItem -LiteralPath $root -Filter README.md) + @(Get-ChildItem -LiteralPath "$root/docs" -Filter *.md -Recurse | Sort-Object FullName)
foreach ($file in $files) {
    $path = $file.FullName.Substring($root.Length + 1).Replace('\', '/')
    if (-not ($Page | Where-Object { $file.BaseName -like $_ -or $path -like $_ })) { continue }

    $text = [IO.File]::ReadAllText($file.FullName).Replace("`r", '')
    foreach ($fence in [regex]::Matches($text, '(?ms)^(?<margin> *)```(?<language>\w*) *(?<file>[^\n`]*)\n(?<code>.*?)^ *```$')) {
        $saveAs = $fence.Groups['file'].Value
        if (-not $saveAs -and $fence.Groups['language'].Value -notin 'powershell', 'pwsh', 'ps1') { continue }

        $before = $text.Substring(0, $fence.Index)
        [pscustomobject]@{
            Name = '{0}:{1}' -f $path, $before.Split("`n").Count
            Session = if ($path -like 'docs/cmdlets/*') { '{0} {1}' -f $path, $before.LastIndexOf("`n### ") } else { $path }
            SaveAs = $saveAs
            Code = $fence.Groups['code'].Value -replace "(?m)^$($fence.Groups['margin'].Value)"
        }
    }
}
