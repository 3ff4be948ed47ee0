# Compiling is what makes a first reply late, so the methods that are compiled are counted in place of the time.
Describe 'A simulator in a new process' {
    It 'has next to nothing left to compile for its first reply' {
        Assert-PowerShell7
        Set-Content "$TestDrive/first.ps1" {
            param($Module)
            Import-Module $Module
            function Measure-FirstReply($Type, $Request) {
                $port = ([uri] (Start-FluidSimulator $Type -Transport Tcp).Port).Port
                $stream = [Net.Sockets.TcpClient]::new('127.0.0.1', $port).GetStream()
                $bytes = [Text.Encoding]::ASCII.GetBytes($Request)
                $before = [Runtime.JitInfo]::GetCompiledMethodCount($false)
                $stream.Write($bytes, 0, $bytes.Length)
                $null = $stream.ReadByte()
                [Runtime.JitInfo]::GetCompiledMethodCount($false) - $before
            }

            # The first call compiles the function itself.
            $null = Measure-FirstReply ValveHub "<_IDN_?`n"
            Measure-FirstReply Mvp "/1ZR`r"
        }

        $program, $first = Get-ShellCommand
        $first = @($first | Where-Object { $_ })

        # Without tiers, nothing is compiled a second time in the background.
        $saved, $env:DOTNET_TieredCompilation = $env:DOTNET_TieredCompilation, '0'
        try { $count = & $program @first -NoProfile -File "$TestDrive/first.ps1" (Get-RepositoryPath Fluidics.psd1) }
        finally { $env:DOTNET_TieredCompilation = $saved }
        $count | Should -Match '^\d+$'
        [int] $count | Should -BeLessThan 15
    }
}
