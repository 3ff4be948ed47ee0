<#
.SYNOPSIS
What docs/exchanges.md claims: its counts, the sizes of its polls, the order of a stop, and the silent cmdlets.
#>
$text = [IO.File]::ReadAllText((Get-RepositoryPath docs/exchanges.md)).Replace("`r", '')
$page = @{ Counts = @(); Polls = @(); Stops = @() }

function Split-Row([string] $Row) { ($Row -split '(?<!\\)\|' | Select-Object -Skip 1).Trim() -replace '\\\|', '|' }

# A cell such as: `Wait-Mvp` when the valve is turning
function Read-Call([string] $Cell) {
    if ($Cell -notmatch '^`([^`]+)`(?: (when .+))?$') { throw "This is no command: $Cell" }
    @{ Command = $Matches[1]; Situation = "$($Matches[2])" }
}

foreach ($table in [regex]::Matches($text, '(?m)(^\|.*\n)+')) {
    $header, $rule, $rows = $table.Value.Trim() -split '\n'
    $columns = Split-Row $header
    foreach ($row in $rows) {
        $cells = Split-Row $row
        $filled = 1..($cells.Count - 1) | Where-Object { $cells[$_] }
        switch ($columns[0]) {
            'Command' {
                foreach ($i in $filled) {
                    $benches = if ($columns[$i] -eq 'MVP/4') { 'MVP/4', 'MVP/4 in Terminal' } else { $columns[$i] }
                    foreach ($bench in $benches) {
                        $page.Counts += (Read-Call $cells[0]) + @{ Bench = $bench; Claim = $cells[$i] }
                    }
                }
            }
            'Wait' { $page.Polls += (Read-Call $cells[0]) + @{ Bench = $cells[1]; Claim = [int] $cells[2] } }
            'Part' {
                $page.Stops += $filled |
                    ForEach-Object { @{ Part = $cells[0]; Case = $columns[$_]; Claim = [int] $cells[$_] } }
            }
            'A cell says' { }
            default { throw "No test reads this table: $header" }
        }
    }
}

$list = ($text -split '(?m)^## Cmdlets that send nothing$')[1]
$page.Silent = @([regex]::Matches($list, '`(\w+-\w+)`') | ForEach-Object { $_.Groups[1].Value })
$page
