Describe 'Get-MvpSwitchSetting' {
    It 'gives the factory setting by default' {
        $rows = Get-MvpSwitchSetting
        $rows.Switch | Should -Be (@('Address') + (1..8 -replace '^', 'DIP '))
        $rows.Setting | Should -Be '0', Off, Off, Off, Off, Off, Off, On, On
    }

    It 'gives <Settings> for <Name>' -ForEach @(
        @{ Name = 'a chained unit'; Options = @{ Address = 'E'; Valve = 'Distribution8'; BaudRate = 38400; MidChain = $true; AutoStart = $true }; Settings = 'E Off On On On On Off Off Off' }
        @{ Name = 'CAN'; Options = @{ Address = 10; Protocol = 'Can'; BaudRate = 125000; Valve = 'Wash4' }; Settings = 'A Off Off On Off Off On On On' }
        @{ Name = 'the self-test'; Options = @{ SelfTest = $true }; Settings = 'F Off On Off Off Off Off On On' }
        @{ Name = 'force boot'; Options = @{ ForceBoot = $true }; Settings = '0 Off Off Off On On On On On' }
    ) {
        (Get-MvpSwitchSetting @Options).Setting -join ' ' | Should -Be $Settings
    }

    It 'refuses what no switches give' {
        Assert-Failure InvalidArgument { Get-MvpSwitchSetting -Address 16 }
        Assert-Failure InvalidArgument { Get-MvpSwitchSetting -Address '1,5' }
        Assert-Failure InvalidArgument { Get-MvpSwitchSetting -BaudRate 19200 } -Like '*9600 or 38400*'
        Assert-Failure InvalidArgument { Get-MvpSwitchSetting -Address F -AutoStart } -Like '*self-test*'
    }
}

Describe 'Get-MvpChemicalCompatibility' {
    It 'lists the whole table, in 80 columns' {
        Get-MvpChemicalCompatibility | Should -HaveCount 70
        Get-MvpChemicalCompatibility | Out-String -Width 80 | Should -Match 'Methyl ethyl ketone \(MEK\) +Excellent +GoodToExcellent +Excellent'
    }

    It 'finds names, usual names and wildcards, each row once' {
        (Get-MvpChemicalCompatibility ' methanol', 'Hydrochloric acid', 'Hydrochl*').Solvent | Should -Be 'Methyl alcohol', 'Hydrochloric acid', 'Hydrochloric acid (conc)'
        ('Xylene', 'Water' | Get-MvpChemicalCompatibility).Ctfe | Should -Be FairToGood, Excellent
        Get-MvpChemicalCompatibility 'zz*' | Should -BeNullOrEmpty
    }

    It 'has ratings that compare' {
        (Get-MvpChemicalCompatibility | Where-Object Ptfe -LT Excellent).Solvent | Should -Be Naptha, 'Tanning extracts'
    }

    It 'says that <_> is not listed, and goes on' -ForEach 'DMSO', 'Benzo[a', '' {
        $name = $_
        Assert-Failure InvalidArgument { Get-MvpChemicalCompatibility $name } -Like '*does not make it safe*'
        (Get-MvpChemicalCompatibility $name, Water -ErrorAction Ignore).Solvent | Should -Be Water
    }

    It 'completes names with quotes' {
        (TabExpansion2 'Get-MvpChemicalCompatibility Bor').CompletionMatches.CompletionText | Should -Be "'Boric acid'"
    }
}
