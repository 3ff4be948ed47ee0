<#
.SYNOPSIS
Merges every Views.psd1 of the cmdlet project into one format file.

.DESCRIPTION
A Views.psd1 maps a full type name to the columns of its table, or to @{ Columns = ...; GroupBy = 'Property' },
or to @{ List = ... } for a list. A column is 'Property', 'Property:Width', or a table with Property or Script
and any of Label, Width, Align and Format. Cells wrap, so nothing is cut off.
#>
param([Parameter(Mandatory)] [string] $Source, [Parameter(Mandatory)] [string] $Path)

function Format-Element([string] $Name, [string] $Value) {
    if ($Value) { "<$Name>$([Security.SecurityElement]::Escape($Value))</$Name>" }
}

function ConvertTo-Column([Parameter(ValueFromPipeline)] [object] $Column) {
    process {
        if ($Column -is [string]) {
            $property, $width = $Column -split ':'
            @{ Property = $property; Width = $width }
        }
        else { $Column }
    }
}

function Format-Cell([hashtable] $Column) {
    -join ((Format-Element PropertyName $Column.Property), (Format-Element ScriptBlock $Column.Script), (Format-Element FormatString $Column.Format))
}

function Format-View([string] $Type, [hashtable] $View) {
    "<View>$(Format-Element Name $Type)<ViewSelectedBy>$(Format-Element TypeName $Type)</ViewSelectedBy>"
    if ($View.GroupBy) { "<GroupBy>$(Format-Element PropertyName $View.GroupBy)</GroupBy>" }
    if ($View.List) {
        '<ListControl><ListEntries><ListEntry><ListItems>'
        $View.List | ConvertTo-Column | ForEach-Object { "<ListItem>$(Format-Element Label $_.Label)$(Format-Cell $_)</ListItem>" }
        '</ListItems></ListEntry></ListEntries></ListControl>'
    }
    else {
        $columns = $View.Columns | ConvertTo-Column
        '<TableControl><TableHeaders>'
        $columns | ForEach-Object { "<TableColumnHeader>$(Format-Element Label $_.Label)$(Format-Element Width $_.Width)$(Format-Element Alignment $_.Align)</TableColumnHeader>" }
        '</TableHeaders><TableRowEntries><TableRowEntry><Wrap/><TableColumnItems>'
        $columns | ForEach-Object { "<TableColumnItem>$(Format-Cell $_)</TableColumnItem>" }
        '</TableColumnItems></TableRowEntry></TableRowEntries></TableControl>'
    }
    '</View>'
}

$views = foreach ($file in Get-ChildItem -LiteralPath $Source -Recurse -Filter '*Views.psd1' | Sort-Object FullName) {
    foreach ($entry in (Import-PowerShellDataFile -LiteralPath $file.FullName).GetEnumerator() | Sort-Object Key) {
        $view = $entry.Value
        if ($view -isnot [hashtable]) { $view = @{ Columns = $view } }
        -join (Format-View $entry.Key $view)
    }
}

@('<?xml version="1.0" encoding="utf-8"?>', '<Configuration><ViewDefinitions>') + $views + '</ViewDefinitions></Configuration>' | Set-Content -LiteralPath $Path
