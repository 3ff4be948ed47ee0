Describe 'The guide to methods' {
    BeforeAll {
        $guide = Get-Content -LiteralPath (Get-RepositoryPath docs/guides/methods.md) -Raw
        foreach ($fence in [regex]::Matches($guide, '(?ms)^```\w+ (\S+)\r?\n(.*?)^```')) {
            Set-Content -LiteralPath (Join-Path $TestDrive $fence.Groups[1].Value) $fence.Groups[2].Value -NoNewline
        }
    }

    BeforeEach { Push-Location $TestDrive }

    AfterEach {
        Pop-Location
        Reset-Fluidics
    }

    Context 'hybridisation' {
        It 'is under 40 lines beside its rig' {
            (Get-Content round.csv, fish.ps1).Count | Should -BeLessThan 40
        }

        It 'has the totals and the time that the guide works out' {
            $check = Test-FluidProtocol -Build { ./fish.ps1 } -RigPath fish.psd1 -Summary
            $check.Problems | Should -BeNullOrEmpty

            $sums = [regex]::Matches($guide, '(?m)^\| (.+?) \| (\d+) \| (.+?) \| (\d+) \|')
            $expected = foreach ($sum in $sums) {
                $route, $doses, $terms, $total = $sum.Groups[1..4].Value
                Invoke-Expression ($terms -replace '\u00D7', '*') | Should -Be $total
                if ($route -eq 'Each probe') { 1..20 | ForEach-Object { "Probe$_ $doses $total" } } else { "$route $doses $total" }
            }
            $check.Totals | ForEach-Object { "$($_.Route) $($_.Doses) $($_.Microliters)" } | Sort-Object | Should -Be ($expected | Sort-Object)
            [math]::Round($check.ExpectedTime.TotalMinutes) | Should -Be (176 + 540 + 1)
        }

        It 'draws each liquid for its time and in its turn, going by the frames and the diagram' {
            (Get-Content fish.psd1) -replace '(\w+) += @\{ Type', '$1 = @{ TracePath = ''$1.trace''; Type' | Set-Content traced.psd1
            $null = Connect-FluidRig traced.psd1 -Simulate
            $null = Invoke-FluidProtocol -Build { ./fish.ps1 }
            (Get-FluidSimulator rack).Devices[0].OpenValves | Should -BeNullOrEmpty
            (Get-FluidSimulator pump).Devices[0].IsPumping | Should -BeFalse
            Reset-Fluidics

            $frames = Select-String -Path *.trace -Pattern '"Sent".*(h2600\dR|<VALV[ES]!|00 7A 81)' | ForEach-Object Line | ConvertFrom-Json | Sort-Object time

            # Initializing leaves each valve at port 1.
            $port, $open, $started = @{ first = 1; second = 1 }, @(), $null
            $drawn = foreach ($frame in $frames) {
                if ($frame.device -ne 'pump') { $started | Should -BeNullOrEmpty -Because 'no valve may move while the pump runs' }
                if ($frame.text -match 'h2600(\d)R') { $port[$frame.device] = [int] $Matches[1] }
                elseif ($frame.text -match 'VALVE!:(\d+):(\d)') { $open = @($open -ne $Matches[1]) + @([int] $Matches[1]) * [int] $Matches[2] }
                elseif ($frame.text -match 'VALVS!:(\d+)') { $open = @(1..16 | Where-Object { [int] $Matches[1] -band (1 -shl (16 - $_)) }) }
                elseif ($frame.bytes -like '*7A 81 DC 00*') { $started = $frame.time }
                else {
                    $liquid = if ($port.first -le 3) { ('Wash', 'Imaging', 'Cleave')[$port.first - 1] }
                    elseif ($port.first -le 7) { "Probe$($port.first - 3)" }
                    elseif ($port.second -le 7) { "Probe$($port.second + 4)" }
                    else { "Probe$($open | ForEach-Object { $_ + 11 })" }
                    "$liquid $([math]::Round(($frame.time - $started).TotalSeconds))s"
                    $started = $null
                }
            }

            $rounds = 1..20 | ForEach-Object { "Probe$_ 60s", 'Wash 120s', 'Wash 120s', 'Imaging 60s', 'Cleave 30s', 'Wash 120s' }
            $drawn | Should -Be (@('Wash 240s') + $rounds + 'Imaging 120s')
            'sync.txt' | Should -Not -Exist
        }
    }

    Context 'the chip' {
        BeforeEach {
            $center = Connect-FluidRig chip.psd1 -Simulate
            $unit = (Get-FluidSimulator center).Devices[0]
        }

        It 'gives the volumes that the guide works out, each at its pressure' {
            (Test-FluidProtocol chip.csv -Summary).Totals.Microliters | Should -Be 1600, 230
            (Invoke-FluidProtocol chip.csv | Where-Object Action -EQ Dose).Microliters | Should -Be 400, 30, 200, 1200
            $unit.GetModule('48V200').PressureHistory | Should -Be 400, 0, 100, 0, 100, 0, 100, 0
            $unit.OpenValves | Should -BeNullOrEmpty
        }

        It 'holds to both interlocks' {
            Assert-Failure Interlock { Set-ControlCenterPressure center -SerialNumber 48V200 -Millibar 250 }
            $unit.GetModule('48V200').PressureHistory | Should -BeNullOrEmpty
            Set-FluidRoute Medium
            Assert-Failure Interlock { Set-ValveHubState center -Valve DrugIn -State On }
            $unit.OpenValves | Should -Be 1, 3
        }
    }

    Context 'the pool' {
        BeforeEach {
            $null = Connect-FluidRig pool.psd1 -Simulate -VirtualTime
            Set-FluidRig pool.psd1 -Simulate -Confirm:$false
            $valve = (Get-FluidSimulator filter).Devices[0]
        }

        It 'washes once a week for the times of the rig' {
            $washes = Invoke-FluidProtocol backwash.csv -Repeat 26 -RepeatInterval 7days | Where-Object Action -EQ Mode
            $valve.RunCount('Backwash') | Should -Be 26
            $valve.Mode | Should -Be Filtration
            $washes.Started.Days | Should -Be (0..25 | ForEach-Object { 7 * $_ })
            ($washes[0].Confirmed - $washes[0].Started).TotalSeconds | Should -BeGreaterThan 210
        }

        It 'washes with its waits met in earnest' {
            $null = Invoke-FluidProtocol backwash.csv -RealTime
            $valve.RunCount('Backwash') | Should -Be 1
        }

        It 'does not wash with the pump off' {
            $valve.IsPumpClockOff = $true
            (Get-Content backwash.csv) -replace '12h', '200ms' | Set-Content brief.csv
            Assert-Failure WaitTimeout { Invoke-FluidProtocol brief.csv -RealTime } -Like '*IsPumpOn*'
            $valve.RunCount('Backwash') | Should -Be 0
        }
    }
}
