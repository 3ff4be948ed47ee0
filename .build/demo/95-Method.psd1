@{
    Version = 1
    Devices = @{
        selector = @{ Type = 'Mvp'; Port = 'COM5' }
        pump     = @{ Type = 'Xavitech'; Port = 'COM7' }
    }
    Feeds   = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; Flow = '500 uL/min' } }
    Signals = @{ microscope = @{ Path = 'sync.txt' } }
    Routes  = @{
        Wash   = @{ Steps = 'selector Position 1'; Available = '10 mL' }
        Probe1 = 'selector Position 2'
        Probe2 = 'selector Position 3'
        Probe3 = 'selector Position 4'
    }
}
