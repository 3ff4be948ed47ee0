<#
.SYNOPSIS
Replaces the Figures section of a page with the figures of a whole benchmark run.

.DESCRIPTION
The rows for one Valve Hub query come first, cold beside warm. The other rows follow in a second table.
#>
param([psobject[]] $Figure, [string] $Machine, [string] $Path)

function Format-Value([psobject] $Of) {
    if (-not $Of) { return '' }
    $value = "$($Of.Value) $($Of.Unit)".Trim()
    if ($Of.Holds -eq $false) { "$value, **missed**" } else { $value }
}

function Format-WithTarget([psobject] $Of) {
    if ($Of.Target) { "$(Format-Value $Of) (target: $($Of.Target))" } else { Format-Value $Of }
}

$shown = @($Figure | Where-Object { -not $_.IsDetail })
$cold = @($shown | Where-Object Row -Like 'Cold*')
$warm = @($shown | Where-Object Row -Like 'Hub*')

$queries = foreach ($one in $cold) {
    $twin = $warm | Where-Object Figure -EQ $one.Figure
    "| $($one.Figure) | $(Format-WithTarget $one) | $(Format-WithTarget $twin) |"
}

$others = foreach ($one in $shown | Where-Object { $_ -notin $cold + $warm }) {
    "| $(if ($one.Row -ne $previous) { $one.Row }) | $($one.Figure) | $(Format-Value $one) | $($one.Target) |"
    $previous = $one.Row
}

$lines = @(
    '## Figures', '', "Measured on $Machine.", ''
    '| One Valve Hub query | Cold | Warm |', '| --- | --- | --- |'
    $queries
    '', '| Row | Figure | Measured | Target |', '| --- | --- | --- | --- |'
    $others
    '', ''
)
$before, $after = [IO.File]::ReadAllText($Path) -split '(?ms)^## Figures.*?(?=^## )'
[IO.File]::WriteAllText($Path, $before + ($lines -join "`n") + $after)
