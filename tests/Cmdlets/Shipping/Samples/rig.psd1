@{
    Version = 1
    Devices = @{
        center = @{ Type = 'ControlCenter'; Port = 'COM3' }
        hub = @{
            Type = 'ValveHub'
            Port = 'COM4'
            Valves = @{ Sample = 1; Sheath = 2; Drain = 4; Vent = 16 }
        }
        selector = @{
            Type = 'Mvp'
            Port = 'COM5'
            Address = 0
            Positions = @{ Waste = 1; Water = 2; Buffer = 3; '70% EtOH' = 4 }
        }
        pool = @{
            Type = 'Ampv'
            Port = 'COM6'
            Address = 11
            Settings = @{ BackwashTime = '4min' }
        }
        pump = @{
            Type = 'Xavitech'
            Port = 'COM7'
            Settings = @{ MaxCurrent = 180 }
        }
    }
}
