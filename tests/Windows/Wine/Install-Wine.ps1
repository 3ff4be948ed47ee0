<#
.SYNOPSIS
Fills out/wine with PowerShell 7 for Windows and what Wine needs to run it. It does nothing when that is up to date.
#>
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Wine.psm1"

$folder = Get-WineFolder
$ntdll = '/usr/lib/x86_64-linux-gnu/wine/x86_64-unix/ntdll.so'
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
    Invoke-Program env ($quiet + '/usr/lib/wine/wine64', 'winecfg', '-v', 'win10')

    # With no display, only this driver lets a program have a window. A log-off is announced through one.
    Invoke-Program env ($quiet + '/usr/lib/wine/wine64', 'reg', 'add', 'HKCU\Software\Wine\Drivers',
        '/v', 'Graphics', '/d', 'null')
    Invoke-Program env ($variables + '/usr/lib/wine/wineserver64', '--wait')

    # Wine's links, such as Z: to the root, would lead a tool that walks the checkout through the whole disk.
    Invoke-Program rm '-r', "$template/dosdevices"
    Invoke-Program find $template, '-type', 'l', '-delete', '-exec', 'mkdir', '{}', ';'
}

Write-Host "Setting up Wine in $folder..."
Invoke-Program rm '-rf', $folder
Install-PowerShell
Install-Preload
Install-Template
[IO.File]::WriteAllText("$folder/stamp", $stamp)
