@{
    Version = 1
    Steps = @(
        @{ Label = 'pulse'; SerialNumber = '48V200'; Command = 'PRESS'; Argument = '100' }
        @{ Wait = '2s' }
        @{ SerialNumber = '48V200'; Command = 'PRESS'; Argument = '0' }
        @{ Wait = '3s' }
        @{ Goto = 'pulse'; Count = 9 }
    )
}
