<#
.SYNOPSIS
Copies the libraries that have changed into a folder, even while a shell has the old ones loaded.

.DESCRIPTION
A loaded library must not be written to. Windows does not let it be deleted either, but does let it be moved.

.PARAMETER Attic
Where old libraries stay until no shell has them loaded. It must be on the drive of the destination.
#>
param(
    [Parameter(Mandatory)] [IO.FileInfo[]] $Library,
    [Parameter(Mandatory)] [string] $Destination,
    [Parameter(Mandatory)] [string] $Attic
)

$null = [IO.Directory]::CreateDirectory($Destination), [IO.Directory]::CreateDirectory($Attic)
foreach ($file in $Library) {
    $target = Join-Path $Destination $file.Name
    if ([IO.File]::GetLastWriteTimeUtc($target) -eq $file.LastWriteTimeUtc) { continue }

    if ([IO.File]::Exists($target)) {
        try {
            [IO.File]::Move($target, (Join-Path $Attic "$([guid]::NewGuid()).old"))
        }
        catch {
            throw "Cannot replace ${target}: $($_.Exception.GetBaseException().Message) " +
                'Close each PowerShell that has imported Fluidics, this one too if it has, and build again.'
        }
    }

    $file.CopyTo($target).LastWriteTimeUtc = $file.LastWriteTimeUtc
}

Get-ChildItem -LiteralPath $Attic -Filter '*.old' | Remove-Item -Force -ErrorAction Ignore
