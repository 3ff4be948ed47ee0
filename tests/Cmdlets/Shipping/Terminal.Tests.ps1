# A real shell in a real terminal, where PowerShell's host draws the questions and the progress and reads the keys.
Describe 'In a terminal 80 columns wide' {
    BeforeAll {
        function Invoke-Tmux { tmux -S "$TestDrive/tmux" -f /dev/null @args }
        function Get-Screen { (Invoke-Tmux capture-pane -p -J) -join "`n" }

        function Wait-Screen([string] $Pattern) {
            try { Wait-Until { Start-Sleep -Milliseconds 50; (Get-Screen) -match $Pattern } -Seconds 120 }
            catch { throw "The screen never showed $Pattern`n$(Get-Screen)" }
        }

        function Send-Line([string] $Text, [string] $Key = 'Enter') {
            Invoke-Tmux send-keys -l $Text
            Invoke-Tmux send-keys $Key
        }

        $prompt = 'ready>\s*\z'
        if (Get-Command tmux -ErrorAction Ignore) {
            Set-Content "$TestDrive/start.ps1" @"
Import-Module '$(Get-RepositoryPath Fluidics.psd1)'
Set-PSReadLineOption -HistorySaveStyle SaveNothing -PredictionSource None
Connect-FluidRig '$PSScriptRoot/Samples/rig.psd1' -Simulate | Out-Null
function prompt { 'ready> ' }
"@
            Invoke-Tmux new-session -d -x 80 -y 40 env POWERSHELL_UPDATECHECK=Off POWERSHELL_TELEMETRY_OPTOUT=1 @(Get-ShellCommand) -NoLogo -NoProfile -NoExit -File "$TestDrive/start.ps1"
        }
    }

    BeforeEach {
        Assert-PseudoTerminal
        Assert-Peer tmux
        Wait-Screen $prompt
        Invoke-Tmux send-keys C-l
        Wait-Screen "\A$prompt"
    }

    AfterAll { if (Test-Path "$TestDrive/tmux") { Invoke-Tmux kill-server } }

    It 'completes a name at the Tab key, and says what it would do' {
        Send-Line 'Set-ValveHubState hub Sam' Tab
        Wait-Screen 'hub Sample'
        Send-Line ' On -WhatIf'
        Wait-Screen "(?s)What if.*$prompt"

        Get-Screen | Should -BeLike '*Turn valve 1 (Sample) on*hub*'
    }

    It 'shows the frames of a verbose command' {
        Send-Line 'Get-ValveHubState hub 4 -Verbose'
        Wait-Screen "(?s)Drain.*$prompt"

        Get-Screen | Should -BeLike '*VERBOSE: hub: sent*VALVE*VERBOSE: hub: received*'
    }

    It 'asks before Waste, and takes no for an answer' {
        Send-Line 'Set-AmpvMode pool Waste -Duration 30s; (Get-AmpvStatus pool).Mode'
        Wait-Screen '\[N\] No'
        Get-Screen | Should -Match 'drains\s+the\s+pool'
        Send-Line n

        Wait-Screen "\nFiltration\s+$prompt"
    }

    It 'shows progress on a long move, and gives the prompt back at Ctrl+C' {
        Send-Line 'Set-AmpvMode pool Waste -Duration 1h -Confirm:$false'
        Wait-Screen 'pool \[.*Waste'
        Invoke-Tmux send-keys C-c
        Wait-Screen $prompt

        Send-Line '(Get-FluidDevice pool).State'
        Wait-Screen "\nConnected\s+$prompt"
    }
}
