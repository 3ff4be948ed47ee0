Describe 'The benchmark' {
    # Each row throws when it takes another number of exchanges than it should. No time is judged.
    It 'runs every row, each with the expected number of exchanges' {
        Assert-PseudoTerminal
        Assert-Peer -PythonModule serial
        Assert-Peer -PythonModule pymodbus

        # mbpoll brings libmodbus with it.
        Assert-Peer mbpoll
        Assert-Peer strace

        $figures = & (Get-RepositoryPath tests/Fluidics.Benchmarks/Run.ps1) -Brief

        $rows = (Get-ChildItem -LiteralPath (Get-RepositoryPath tests/Fluidics.Benchmarks/Rows) | Sort-Object Name).BaseName -replace '^\d+-'
        $figures.Row | Select-Object -Unique | Should -Be $rows
        ($figures | Where-Object Row -EQ AmpvExchanges).Value | Should -Be 1, 4, 1
    }
}
