@{
    Version = 1
    Devices = @{
        inlets = @{ Type = 'ValveHub'; Port = 'COM14'; Valves = @{ Saline = 1; Stain = 2; Outlet = 3 } }
        feeder = @{ Type = 'Xavitech'; Port = 'COM17' }
    }
    Feeds = @{
        main = @{
            Start = 'feeder Start'
            Stop = 'feeder Stop'
            Flow = '500 uL/min'
            Speeds = @{ '5 mL/min' = 'feeder StrokeDelay 200' }
        }
    }
    Routes = @{
        PBS = 'inlets Only Saline Outlet'
        Dye = @{ Steps = 'inlets Only Stain Outlet'; Available = '2 mL'; Tube = '120 uL' }
    }
    Signals = @{ camera = @{ Path = 'sync.txt' } }
}
