# The tour's devices stay connected as hub, center, selector, pool and pump.
Write-Title 'Elveflow Valve Hub'
Show { Connect-FluidDevice -Type ValveHub -Simulate -Name hub }
Show { Set-ValveHubState hub -Valve 1, 4 -State On }
Show { Get-ValveHubState hub | Where-Object State -EQ On }
