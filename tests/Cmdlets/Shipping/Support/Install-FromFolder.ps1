<#
.SYNOPSIS
Installs Fluidics from a folder, for a user who has installed nothing yet. It asks no other source.
#>
param([ValidateSet('Install-PSResource', 'Install-Module')] [string] $Installer, [string] $Folder)
$ErrorActionPreference, $ProgressPreference = 'Stop', 'SilentlyContinue'

if ($Installer -eq 'Install-PSResource') {
    Register-PSResourceRepository -Name Lab -Uri $Folder -Trusted
    Install-PSResource Fluidics -Repository Lab
    return
}

# With no list of repositories, PowerShellGet would go online to register the gallery.
New-Item "$env:XDG_CACHE_HOME/powershell/PowerShellGet/PSRepositories.xml" -Force -Value ([Management.Automation.PSSerializer]::Serialize([ordered]@{}))
Register-PSRepository -Name Lab -SourceLocation $Folder -InstallationPolicy Trusted
Install-Module Fluidics -Repository Lab -Scope CurrentUser
