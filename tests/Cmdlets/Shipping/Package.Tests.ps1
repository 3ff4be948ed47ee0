Describe 'The package, built from a clone of the last commit' {
    BeforeEach {
        if (-not $IsLinux) {
            Set-ItResult -Skipped -Because "only on Linux can the installers be kept out of the user's folders"
        }
    }

    BeforeAll {
        if (-not $IsLinux) { return }
        $shell, $first = Get-ShellCommand
        $arguments = @($first | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-File'
        $feed = (New-Item -ItemType Directory "$TestDrive/feed").FullName
        $version = (Import-PowerShellDataFile (Get-RepositoryPath Fluidics.psd1)).ModuleVersion

        git -c advice.detachedHead=false clone --quiet "file://$(Get-RepositoryPath)" "$TestDrive/a clone"
        $log = & $shell @arguments "$TestDrive/a clone/build.ps1" Package 2>&1
        if ($LASTEXITCODE) { throw $log -join "`n" }
        Move-Item "$TestDrive/a clone/out/Fluidics.$version.nupkg" $feed
        Remove-Item "$TestDrive/a clone" -Recurse -Force
        [IO.Compression.ZipFile]::ExtractToDirectory("$feed/Fluidics.$version.nupkg", "$TestDrive/content")

        function Invoke-AsNewUser([string] $Account, [string] $Script) {
            $folder = [IO.Directory]::CreateDirectory("$TestDrive/$Account").FullName
            $variables = "HOME=$folder", "XDG_DATA_HOME=$folder/.local/share", "XDG_CACHE_HOME=$folder/.cache", "XDG_CONFIG_HOME=$folder/.config"
            $output = env -u PSModulePath -C $folder @variables $shell @arguments "$PSScriptRoot/Support/$Script" @args 2>&1
            if ($LASTEXITCODE) { throw $output -join "`n" }
            $output
        }
    }

    It 'holds both editions, and no DLL but ours' {
        Get-ChildItem "$TestDrive/content" -Recurse -Include *.dll, *.so, *.exe, *.pdb | ForEach-Object { "$($_.Directory.Name)/$($_.BaseName)" } | Sort-Object |
            Should -Be 'Core/Fluidics', 'Core/Fluidics.Core', 'Core/Fluidics.Simulation', 'Desktop/Fluidics', 'Desktop/Fluidics.Core', 'Desktop/Fluidics.Simulation'
    }

    It 'needs nothing in Windows PowerShell but what Windows has' {
        $references = foreach ($dll in Get-ChildItem "$TestDrive/content/Desktop") {
            $image = [Reflection.PortableExecutable.PEReader]::new([IO.MemoryStream]::new([IO.File]::ReadAllBytes($dll.FullName)))
            $metadata = [Reflection.Metadata.PEReaderExtensions]::GetMetadataReader($image)
            $metadata.AssemblyReferences | ForEach-Object { $metadata.GetString($metadata.GetAssemblyReference($_).Name) }
        }
        $references | Should -Contain mscorlib
        $references -notmatch '^(Fluidics\.\w+|mscorlib|netstandard|System|System\.(Core|Xml|Xml\.Linq|Runtime\.Serialization|Management\.Automation))$' | Should -BeNullOrEmpty
    }

    It 'names its editions and its cmdlets for a gallery' {
        $tags = ([xml] (Get-Content "$TestDrive/content/Fluidics.nuspec" -Raw)).package.metadata.tags.Split(' ')
        'PSModule', 'PSEdition_Core', 'PSEdition_Desktop', 'PSCmdlet_Connect-FluidDevice' | ForEach-Object { $tags | Should -Contain $_ }
    }

    It 'installs with <_>, and then drives a valve through a pseudo-terminal' -ForEach 'Install-PSResource', 'Install-Module' {
        Invoke-AsNewUser $_ Install-FromFolder.ps1 $_ $feed | Out-Null
        $seen = Invoke-AsNewUser $_ Use-Installed.ps1 | ConvertFrom-Json

        $seen.Folder | Should -Be "$TestDrive/$_/.local/share/powershell/Modules/Fluidics/$version"
        $seen.Editions | Should -Be 'Core', 'Desktop'
        $seen.Port | Should -BeLike '/dev/pts/*'
        $seen.OpenValves | Should -Be 1, 4
        $seen.Table | Should -Match 'hub +4 +On'
        $seen.Synopsis | Should -BeLike 'Switches the valves*'
        $seen.Topic | Should -Be about_Fluidics_Safety
    }
}
