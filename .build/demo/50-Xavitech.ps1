Write-Title 'Xavitech micropump'
Show { Connect-FluidDevice -Type Xavitech -Simulate -Name pump }
Show { Set-XavitechPump pump -MaxCurrent 180 -StrokeDelay 5000 }
Show { Start-XavitechPump pump }
Show { Get-XavitechStatus pump }
Show { Stop-XavitechPump pump }
Show { Get-FluidTrace pump -Last 4 }
