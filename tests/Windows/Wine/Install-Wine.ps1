<#
.SYNOPSIS
Fills out/wine with PowerShell 7 for Windows and a Wine that can run it. It does nothing when that is up to date.
#>
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Wine.psm1"

$folder = Get-WineFolder
$libraries = '/usr/lib/x86_64-linux-gnu/wine'
$ntdll = "$libraries/x86_64-windows/ntdll.dll"
if (-not $IsLinux -or -not (Test-Path $ntdll) -or -not (Get-Command gcc -ErrorAction Ignore)) {
    throw 'This needs Debian 12 on x86-64, with: apt-get install --no-install-recommends wine64 gcc libc6-dev'
}

# Another Wine needs another template.
$sources = $PSCommandPath, "$PSScriptRoot/serial.c", "$PSScriptRoot/Downloads.proj", $ntdll
$stamp = -join (Get-FileHash -LiteralPath $sources).Hash
if ([IO.File]::Exists("$folder/stamp") -and [IO.File]::ReadAllText("$folder/stamp") -eq $stamp) { return }

function Invoke-Program([string] $Program, [string[]] $Argument) {
    $log = & $Program @Argument 2>&1
    if ($LASTEXITCODE) { throw "$Program $Argument failed.`n$($log -join "`n")" }
}

function Copy-Content([string] $From, [string] $To) {
    $null = [IO.Directory]::CreateDirectory($To)
    Invoke-Program cp '-r', "$From/.", $To
}

function Install-PowerShell {
    $project = "$PSScriptRoot/Downloads.proj"
    Invoke-Program dotnet 'restore', $project, '--disable-build-servers'
    $cache = (dotnet nuget locals global-packages --list) -replace '^.*?: '
    foreach ($package in ([xml] [IO.File]::ReadAllText($project)).Project.ItemGroup.PackageDownload) {
        $version = $package.Version.Trim('[', ']')
        $from = Join-Path $cache "$($package.Include.ToLowerInvariant())/$version"
        if ($package.Include -eq 'PowerShell') {
            Copy-Content "$from/tools/net10.0/any/win" "$folder/powershell"
            continue
        }

        # This is where pwsh.exe looks for a runtime, and for the library that chooses among runtimes.
        $runtime = "$folder/dotnet/shared/$($package.Include -replace '\.Runtime.*')/$version"
        Copy-Content "$from/runtimes/win-x64/lib/net10.0" $runtime
        Copy-Content "$from/runtimes/win-x64/native" $runtime
        if ([IO.File]::Exists("$runtime/hostfxr.dll")) {
            $resolver = [IO.Directory]::CreateDirectory("$folder/dotnet/host/fxr/$version")
            [IO.File]::Move("$runtime/hostfxr.dll", "$resolver/hostfxr.dll")
        }
    }
}

# Wine finds its libraries from the real paths of its loader and of ntdll.so. So those are copied, and the rest linked.
function Install-Loader {
    Copy-Content /usr/lib/wine "$folder/usr/lib/wine"
    $null = [IO.Directory]::CreateDirectory("$folder$libraries")
    Invoke-Program cp '-rs', "$libraries/.", "$folder$libraries"
    Invoke-Program ln '-s', '/usr/share', "$folder/usr/share"
    foreach ($file in $ntdll, "$libraries/x86_64-unix/ntdll.so") {
        Invoke-Program cp '--remove-destination', $file, "$folder$file"
    }
}

# Wine 8 links a record on the stack into the thread's list while it calls an exception handler. The handler of .NET
# never returns, so the record stays, and the thread's next exception jumps to whatever has overwritten it. The record
# only marks nested exceptions, so the two instructions that link it are blanked in our copy.
function Repair-ExceptionDispatch {
    $image = [Convert]::ToHexString([IO.File]::ReadAllBytes($ntdll))
    $places = @(
        @{ Before = '488B45004889442460488B442458'; Store = '48894500' } # When a handler is looked for
        @{ Before = '4889442478498B024889442470'; Store = '4D8932' } # When the stack is unwound
    )
    foreach ($place in $places) {
        $parts = $image.Split($place.Before + $place.Store)
        if ($parts.Count -ne 2) { throw "$ntdll is not that of Debian 12's Wine 8.0, which this set-up is made for." }
        $image = $parts -join ($place.Before + '90' * ($place.Store.Length / 2))
    }
    [IO.File]::WriteAllBytes("$folder$ntdll", [Convert]::FromHexString($image))
}

function Install-Preload {
    $null = [IO.Directory]::CreateDirectory("$folder/preload")
    Invoke-Program gcc '-shared', '-fPIC', '-O2', '-Wall', '-Wextra', '-Werror', "$PSScriptRoot/serial.c",
        '-o', "$folder/preload/fluidics-serial.so"
}

# The registry and the drive C: that every machine starts from.
function Install-Template {
    $template = [IO.Directory]::CreateDirectory("$folder/template").FullName
    $variables = Get-WineVariable $template
    $quiet = $variables + 'WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe='
    Invoke-Program env ($quiet + "$folder/usr/lib/wine/wine64", 'winecfg', '-v', 'win10')

    # With no display, only this driver lets a program have a window. A log-off is announced through one.
    Invoke-Program env ($quiet + "$folder/usr/lib/wine/wine64", 'reg', 'add', 'HKCU\Software\Wine\Drivers',
        '/v', 'Graphics', '/d', 'null')
    Invoke-Program env ($variables + "$folder/usr/lib/wine/wineserver64", '--wait')

    # Wine's links, such as Z: to the root, would lead a tool that walks the checkout through the whole disk.
    Invoke-Program rm '-r', "$template/dosdevices"
    Invoke-Program find $template, '-type', 'l', '-delete', '-exec', 'mkdir', '{}', ';'
}

Write-Host "Setting up Wine in $folder..."
Invoke-Program rm '-rf', $folder
Install-PowerShell
Install-Loader
Repair-ExceptionDispatch
Install-Preload
Install-Template
[IO.File]::WriteAllText("$folder/stamp", $stamp)
