@{
    'Fluidics.Fluidra.AmpvStatus'        = 'Device', 'Mode', 'IsPumpOn', 'HasError', 'HoursSinceBackwash', 'Alarms'
    'Fluidics.Fluidra.AmpvAlarm'         = 'Device', 'Alarm:25', 'IsActive', 'IsLatched'
    'Fluidics.Fluidra.AmpvPumpStatus'    = 'Device', 'IsManual', 'IsPumpOn'
    'Fluidics.Fluidra.AmpvLocation'      = 'Device', 'SerialNumber', 'Address', 'BaudRate', 'Parity', 'StopBits', 'NeedsPowerCycle'
    'Fluidics.Fluidra.AmpvRegister'      = 'Device', 'Table', @{ Property = 'Register'; Format = '0x{0:X2}' }, 'Value', @{ Label = 'Hex'; Property = 'Value'; Format = '0x{0:X4}' }
    'Fluidics.Fluidra.AmpvConfiguration' = @{
        List = 'Device', 'BackwashTime', 'RinseTime', 'WatchdogTime', 'WatchdogAction', 'MaxBackwashesPerDay', 'MaxDaysBetweenWashes', 'PressureDetectionTime',
        'Address', 'BaudRate', 'Parity', 'StopBits', 'SerialNumber', 'ManufacturerCode', 'ProductCode', 'HardwareVersion', 'SoftwareVersion', 'ProductionBatch'
    }
    'Fluidics.Fluidra.AmpvCounters'      = @{
        List = 'Device', 'Backwashes', 'ButtonBackwashes', 'PressureSwitchTrips', 'Rinses', 'Wastes', 'Circulations', 'Closes',
        'ClosedSwitchErrors', 'FiltrationSwitchErrors', 'WasteSwitchErrors', 'CirculationSwitchErrors', 'BackwashSwitchErrors', 'RinseSwitchErrors',
        'DistributorUpSwitchErrors', 'DistributorSecuritySwitchErrors', 'RatchetSwitchErrors', 'TooManyBackwashesErrors', 'MotorOverloadErrors'
    }
}
