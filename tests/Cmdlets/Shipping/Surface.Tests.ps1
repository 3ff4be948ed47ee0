Describe 'The promised surface' {
    BeforeAll {
        $promised = [IO.File]::ReadAllLines("$PSScriptRoot/Surface.txt") -notlike '#*'
        $actual = & (Get-RepositoryPath .build/Support/Get-Surface.ps1) (Get-Command -Module Fluidics)
        $compiled = [Fluidics.Commands.FluidCmdlet].Assembly.GetExportedTypes() |
            ForEach-Object { $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) } |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" }
    }

    It 'has lost or changed no entry' {
        [Linq.Enumerable]::Except([string[]] $promised, [string[]] $actual) | Should -BeNullOrEmpty -Because 'scripts depend on these'
    }

    It 'has every addition on record' {
        [Linq.Enumerable]::Except([string[]] $actual, [string[]] $promised) | Should -BeNullOrEmpty -Because './build.ps1 Surface records them'
    }

    It 'exports each compiled cmdlet by name' {
        (Import-PowerShellDataFile (Get-RepositoryPath Fluidics.psd1)).CmdletsToExport | Sort-Object | Should -Be ($compiled | Sort-Object)
    }

    It 'uses approved verbs only' {
        $verbs = (Get-Verb).Verb
        $compiled | Where-Object { $_.Split('-')[0] -notin $verbs } | Should -BeNullOrEmpty
    }

    It 'offers -LiteralPath beside every -Path' {
        Get-Command -Module Fluidics -ParameterName Path | Where-Object { -not $_.Parameters.ContainsKey('LiteralPath') } | Should -BeNullOrEmpty
    }
}
