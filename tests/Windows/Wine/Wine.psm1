# Runs Windows programs under the Wine that Install-Wine.ps1 has set up.
# A machine is a folder with a registry, a user profile, COM ports and a Wine server of its own.

$ErrorActionPreference = 'Stop'

function Get-WineFolder { [IO.Path]::GetFullPath("$PSScriptRoot/../../../out/wine") }

# Wine shows the whole file tree as drive Z:.
function ConvertTo-WinePath([string] $Path) { 'Z:' + [IO.Path]::GetFullPath($Path).Replace('/', '\') }

# The arguments of env that put a program on a machine.
function Get-WineVariable([string] $Machine) {
    $folder = Get-WineFolder

    # What a Linux PowerShell hands down would mislead the one for Windows.
    '--default-signal', '--unset=PSModulePath', '--unset=DOTNET_ROOT_X64', '--unset=DISPLAY', '--unset=TERM'
    "WINEPREFIX=$Machine", "HOME=$Machine", "TMPDIR=$Machine", 'LC_ALL=C.UTF-8'
    "WINEDEBUG=$(if ($env:WINEDEBUG) { $env:WINEDEBUG } else { '-all' })"

    # Wine's debugger would turn a crash into exit code 0.
    'WINEDLLOVERRIDES=mshtml,winedbg.exe,winemenubuilder.exe='

    # LD_PRELOAD cannot hold a path with a space, and LD_LIBRARY_PATH can.
    "LD_LIBRARY_PATH=$folder/preload", 'LD_PRELOAD=fluidics-serial.so'

    # .NET would map its compiled code twice, which is reported to break under Wine.
    "DOTNET_ROOT=$(ConvertTo-WinePath "$folder/dotnet")", 'DOTNET_EnableWriteXorExecute=0'
    'POWERSHELL_TELEMETRY_OPTOUT=1', 'POWERSHELL_UPDATECHECK=Off'
}

# -Port maps names such as COM3 to pseudo-terminals, or to links to them. End the machine with Remove-WineMachine.
function New-WineMachine([Collections.IDictionary] $Port = @{}) {
    $template = "$(Get-WineFolder)/template"
    $machine = [IO.Directory]::CreateTempSubdirectory('fluidics-wine-').FullName
    $drive = [IO.Directory]::CreateDirectory("$machine/drive_c").FullName
    $devices = [IO.Directory]::CreateDirectory("$machine/dosdevices").FullName
    cp -a "$template/system.reg" "$template/user.reg" "$template/userdef.reg" "$template/.update-timestamp" $machine
    cp -a "$template/drive_c/users" "$template/drive_c/ProgramData" $drive

    # Wine complains at each start of a drive that has no device, such as z::, to read a label from.
    $links = @{ "$drive/windows" = "$template/drive_c/windows"; "$devices/c:" = $drive }
    $links += @{ "$devices/z:" = '/'; "$devices/z::" = '/dev/null' }
    foreach ($link in $links.Keys) { $null = [IO.File]::CreateSymbolicLink($link, $links[$link]) }

    # Wine makes the links of the ports itself, from this key.
    $entries = @('[Software\\Wine\\Ports]') + @($Port.Keys | ForEach-Object { "`"$_`"=`"$($Port[$_])`"" })
    Add-Content -LiteralPath "$machine/system.reg" -Value $entries
    $machine
}

# Ends every program of the machine, and no other.
function Remove-WineMachine([string] $Machine) {
    $server = (Get-WineVariable $Machine) + "$(Get-WineFolder)/usr/lib/wine/wineserver64"
    env @server --kill
    env @server --wait
    rm -rf $Machine
}

# Starts a program whose output goes to -LogPath. Its input is a new pseudo-terminal, for which Wine gives it a console.
function Start-WineProgram([string] $Machine, [string[]] $Command, [string] $LogPath, [switch] $NoConsole) {
    $keyboard = if ($NoConsole) { '/dev/null' } else { '/dev/ptmx' }
    $words = @('-c', "exec env `"`$@`" <>$keyboard >>`"`$0`" 2>&1", $LogPath) + (Get-WineVariable $Machine)
    [Diagnostics.Process]::Start('sh', [string[]] ($words + "$(Get-WineFolder)/usr/lib/wine/wine64" + $Command))
}

# Starts a script in PowerShell for Windows.
function Start-WineShell(
    [string] $Machine, [string] $Script, [string[]] $ArgumentList = @(), [string] $LogPath, [switch] $NoConsole
) {
    $shell = "$(Get-WineFolder)/powershell/pwsh.exe", '-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass'
    $command = $shell + '-File', (ConvertTo-WinePath $Script) + $ArgumentList
    Start-WineProgram $Machine $command $LogPath -NoConsole:$NoConsole
}
