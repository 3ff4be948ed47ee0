Write-Title 'Hamilton MVP/4'
Show { Connect-FluidDevice -Type Mvp -Simulate -Name selector | Initialize-Mvp }
Show { Set-MvpPosition selector 3 -PassThru }
Show { Test-MvpCommand 'gI2M500I5M500G3R', 'I2I9R' }
