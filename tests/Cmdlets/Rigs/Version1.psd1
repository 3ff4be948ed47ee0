# Every key of version 1 of the rig format. Every later release must read this file as it is, so never change it.
@{
    Version = 1
    Note = 'Bench 2, µ-flow'
    Devices = @{
        hub = @{
            Type = 'ValveHub'
            Via = 'center'
            SerialNumber = '48H900'
            Valves = @{ Inlet = 1; 'Air vent' = 16 }
            SafeState = 'On Air vent'
        }
        center = @{
            Type = 'ControlCenter'
            Port = 'COM3'
            SerialNumber = 'M00072'
            Valves = @{ Drain = 4 }
            Programs = @{
                0 = @{
                    Name = 'prime'
                    RunAtStartup = $true
                    Save = $true
                    Steps = @(
                        @{ Label = 'top'; SerialNumber = '48V900'; Command = 'PRESS'; Argument = 100.5 }
                        @{ Wait = '1.5s' }
                        @{ Valve = 1, 4 }
                        @{ Goto = 'top'; Count = 3 }
                    )
                    Fingerprint = '000000000000-000000000000'
                }
                1 = @{ Path = 'Version1.Program.psd1' }
                2 = @{ Steps = @() }
                3 = @{ StepCount = 0 }
            }
        }
        selector = @{
            Type = 'Mvp'
            Port = 'COM5'
            Protocol = 'Standard'
            Address = 'E' # The rotary switch.
            BaudRate = 38400
            Positions = @{ Waste = 1; Buffer = 3; '70% EtOH' = 4 }
            Settings = @{ ValveType = 'FourWay' }
            SafeState = 'Initialize', 'Position Waste'
        }
        pool = @{
            Type = 'Ampv'
            Port = 'rfc2217://localhost:4001'
            Address = 12
            SerialNumber = '130007'
            BaudRate = 19200
            Parity = 'None'
            StopBits = 2
            Timeout = '750ms'
            RetryCount = 4
            Silence = '10ms'
            Echo = 'Off'
            Settings = @{
                BackwashTime = '2min'
                RinseTime = '45s'
                WatchdogTime = '00:05:00'
                WatchdogAction = 'Filtration'
                MaxBackwashesPerDay = 7
                MaxDaysBetweenWashes = 9
                PressureDetectionTime = '20s'
            }
        }
        pump = @{
            Type = 'Xavitech'
            Port = '/dev/ttyUSB0'
            Address = 5
            ReadOnly = $false
            TracePath = 'pump.jsonl'
            Settings = @{ MaxCurrent = 180; StoredMaxCurrent = 170; StrokeDelay = 5000 }
            Note = 'Left of the chip'
        }
    }
}
