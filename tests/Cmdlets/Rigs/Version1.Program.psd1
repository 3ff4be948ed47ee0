@{
    Version = 1
    Steps = @(
        @{ Valve = 2 }
        @{ Wait = '250ms' }
    )
}
