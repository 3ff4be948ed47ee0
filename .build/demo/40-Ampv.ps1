Write-Title 'Fluidra AMPV'
Show { Connect-FluidDevice -Type Ampv -Simulate -VirtualTime -Name pool }
Show { Set-AmpvConfiguration pool -BackwashTime 2min -RinseTime 30s }
Show { Set-AmpvMode pool Waste -Duration 30s -WhatIf }
Show { Set-AmpvMode pool Backwash -PassThru }
Show { Get-AmpvCounter pool | Format-Table Device, Backwashes, Rinses, Wastes }
