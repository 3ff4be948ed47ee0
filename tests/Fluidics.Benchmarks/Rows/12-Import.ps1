$program, $first = Get-ShellCommand

function Measure-Shell([string] $Command) {
    Measure-Time { & $program @(@($first | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-Command', $Command) }
    if ($LASTEXITCODE) { throw "The shell failed on: $Command" }
}

# The module as it is installed. The manifest at the root of the repository only leads to it.
$manifest = (Get-RepositoryPath out/Fluidics/Fluidics.psd1) -replace "'", "''"
$ms = Measure-Round 41 ([ordered]@{
        Bare   = { Measure-Shell '$null' }
        Import = { Measure-Shell "Import-Module '$manifest' -ErrorAction Stop" }
    })

New-Figure 'The bare shell' $ms.Bare ms
New-Figure 'With the import, against bare' ($ms.Import / $ms.Bare) times -AtMost 1.3
