# An OpenSSH server on loopback for this user alone, with keys made for it, whose PowerShell subsystem is this same PowerShell.
function Start-SshServer([string] $Folder) {
    $null = New-Item -ItemType Directory $Folder
    foreach ($key in 'host', 'client') { ssh-keygen -q -t ed25519 -N '' -C fluidics-test -f "$Folder/$key" }

    $listener = [Net.Sockets.TcpListener]::new([Net.IPAddress]::Loopback, 0)
    $listener.Start()
    $port = $listener.LocalEndpoint.Port
    $listener.Stop()

    Set-Content "$Folder/known_hosts" "[127.0.0.1]:$port $(Get-Content "$Folder/host.pub")"
    Set-Content "$Folder/shell" '#!/bin/sh', "export DOTNET_ROOT='$env:DOTNET_ROOT'", "exec '$((Get-ShellCommand) -join "' '")' -NoLogo -NoProfile -SSHServerMode"
    chmod +x "$Folder/shell"
    Set-Content "$Folder/sshd_config" @(
        "ListenAddress 127.0.0.1:$port"
        "HostKey $Folder/host"
        "AuthorizedKeysFile $Folder/client.pub"
        "AllowUsers $([Environment]::UserName)"
        'AuthenticationMethods publickey'
        'DisableForwarding yes'
        'PidFile none'
        # The keys are in the shared temporary folder, and the account of a container may have no password.
        'StrictModes no'
        "UsePAM $(if ((id -u) -eq 0) { 'yes' } else { 'no' })"
        "Subsystem powershell $Folder/shell"
    )

    # Run by root, sshd needs this folder, which only its service would make.
    if ((id -u) -eq 0 -and $IsLinux) { $null = New-Item -ItemType Directory /run/sshd -Force }
    $process = Start-Peer /usr/sbin/sshd '-D', '-f', "$Folder/sshd_config", '-E', "$Folder/log"
    Wait-Until { $process.HasExited -or (Get-Content "$Folder/log" -ErrorAction Ignore) -match 'Server listening' }
    if ($process.HasExited) { throw "sshd did not start: $(Get-Content "$Folder/log")" }

    [pscustomobject]@{
        Process    = $process
        Connection = @{
            HostName    = '127.0.0.1'
            Port        = $port
            UserName    = [Environment]::UserName
            KeyFilePath = "$Folder/client"
            Options     = @{ UserKnownHostsFile = "$Folder/known_hosts"; StrictHostKeyChecking = 'yes'; IdentitiesOnly = 'yes'; BatchMode = 'yes' }
        }
    }
}
