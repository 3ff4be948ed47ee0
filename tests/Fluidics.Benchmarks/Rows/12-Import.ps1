# Starting PowerShell and importing the module, against starting it alone. An empty module shows how much of that is
# PowerShell's own.

$program, $first = Get-ShellCommand

function Measure-Shell([string] $Command) {
    Measure-Time { & $program @(@($first | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-Command', $Command) }
    if ($LASTEXITCODE) { throw "The shell failed on: $Command" }
}

# The least that a module of this kind can be: a manifest, one cmdlet that does nothing, one view and one type.
function New-EmptyModule([string] $Folder) {
    $cmdlet = 'using System.Management.Automation; [Cmdlet("Get", "Nothing")] public class Nothing : PSCmdlet { }'
    Add-Type $cmdlet -OutputAssembly "$Folder/Empty.dll"
    Set-Content "$Folder/Empty.Format.ps1xml" ('<Configuration><ViewDefinitions><View><Name>Nothing</Name>' +
        '<ViewSelectedBy><TypeName>Nothing</TypeName></ViewSelectedBy><TableControl><TableRowEntries><TableRowEntry>' +
        '<TableColumnItems><TableColumnItem><PropertyName>Name</PropertyName></TableColumnItem></TableColumnItems>' +
        '</TableRowEntry></TableRowEntries></TableControl></View></ViewDefinitions></Configuration>')
    Set-Content "$Folder/Empty.Types.ps1xml" ('<Types><Type><Name>Nothing</Name><Members><NoteProperty>' +
        '<Name>Name</Name><Value>1</Value></NoteProperty></Members></Type></Types>')
    Set-Content "$Folder/Empty.psd1" @'
@{
    RootModule       = if ($PSEdition -eq 'Core') { 'Empty.dll' } else { 'Other.dll' }
    ModuleVersion    = '1.0.0'
    FormatsToProcess = 'Empty.Format.ps1xml'
    TypesToProcess   = 'Empty.Types.ps1xml'
    CmdletsToExport  = 'Get-Nothing'
}
'@
    "$Folder/Empty.psd1"
}

function Measure-Import([string] $Manifest) {
    Measure-Shell "Import-Module '$($Manifest -replace "'", "''")' -ErrorAction Stop"
}

$folder = [IO.Directory]::CreateTempSubdirectory('fluidics-')
try {
    $empty = New-EmptyModule $folder.FullName

    # The module as it is installed. The manifest at the root of the repository only leads to it.
    $ms = Measure-Round 41 ([ordered]@{
            Bare   = { Measure-Shell '$null' }
            Import = { Measure-Import (Get-RepositoryPath out/Fluidics/Fluidics.psd1) }
        })

    # PowerShell compiles ahead what its last start needed, so each import follows a bare shell.
    $least = Measure-Round 41 ([ordered]@{ Bare = { Measure-Shell '$null' }; Import = { Measure-Import $empty } })
}
finally { $folder.Delete($true) }

New-Figure 'Starting a bare shell' $ms.Bare ms
New-Figure 'With Import-Module Fluidics, against that' ($ms.Import / $ms.Bare) times -AtMost 1.2
New-Figure 'With an empty module in its place' ($least.Import / $least.Bare) times
