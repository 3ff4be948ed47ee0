@{
    # The build writes that manifest from this one. It picks the DLL for the edition, and has the help and the views beside it.
    RootModule             = 'out/Fluidics/Fluidics.psd1'
    ModuleVersion          = '1.0.0'
    GUID                   = 'ab40f197-42c6-4ec9-a1fa-bd06a3c751a9'
    Author                 = 'The Fluidics developers'
    Description            = 'Drives Elveflow Valve Hubs and Control Centers, Hamilton MVP/4 and Fluidra AMPV valves and Xavitech pumps, with a simulator for each.'
    PowerShellVersion      = '5.1'
    DotNetFrameworkVersion = '4.7.2'
    CompatiblePSEditions   = 'Core', 'Desktop'
    FunctionsToExport      = @()
    AliasesToExport        = @()
    VariablesToExport      = @()
    CmdletsToExport        = '*'
    PrivateData            = @{
        PSData = @{
            Tags = 'Microfluidics', 'Valve', 'Pump', 'Serial', 'Modbus', 'Elveflow', 'Hamilton', 'Fluidra', 'Xavitech',
            'PSEdition_Core', 'PSEdition_Desktop', 'Windows', 'Linux', 'macOS'
        }
    }
}
