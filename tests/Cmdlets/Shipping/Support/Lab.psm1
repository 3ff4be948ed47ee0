# Sets the bench up for an example: the devices that it connects to, or the usual five, already connected.
using namespace System.Management.Automation.Language

$usual = @(
    @{ Name = 'center'; Type = 'ControlCenter'; Port = 'COM3' }
    @{ Name = 'hub'; Type = 'ValveHub'; Port = 'COM4' }
    @{ Name = 'selector'; Type = 'Mvp'; Port = 'COM5' }
    @{ Name = 'pool'; Type = 'Ampv'; Port = 'COM6' }
    @{ Name = 'pump'; Type = 'Xavitech'; Port = 'COM7' }
)
$simulators = @{}
$lent = @()

function Reset-Lab {
    Get-FluidDevice | Disconnect-FluidDevice -Confirm:$false
    [Fluidics.Examples.Bench]::Clear()
    $script:lent = @()
    foreach ($device in $usual) { $simulators[$device.Name] = Add-Unit $device }
}

function Initialize-Lab([string] $Code) {
    $ast = [Parser]::ParseInput($Code, [ref] $null, [ref] $null)
    $units = @(Get-Unit $ast)
    $named = Get-ChildItem -File | Where-Object { $_.Extension -in '.psd1', '.csv' -and $Code.Contains($_.Name) }
    foreach ($file in $named) {
        if ($file.Extension -eq '.csv') { $units += Import-Csv -LiteralPath $file.FullName }
        else { $units += Get-Unit ([Parser]::ParseFile($file.FullName, [ref] $null, [ref] $null)) }
    }

    $opensPorts = $Code -match '\b(Connect-Fluid|Find-FluidDevice|(Test|Set)-FluidRig)'
    $ownNames = @(if ($opensPorts) { $units.Name })
    if ($opensPorts) {
        $script:lent | Where-Object State -NE Closed | Disconnect-FluidDevice
        $script:lent = @()
        Get-FluidDevice | Where-Object Name -In $ownNames | Disconnect-FluidDevice
    }

    foreach ($unit in $units | Where-Object { $_.Type -as [Fluidics.DeviceType] -is [enum] } | Sort-Object { [bool] $_.Via }) {
        if ($unit.Via -and $unit.SerialNumber) { [Fluidics.Examples.Bench]::PlugModule($unit.Type, $unit.SerialNumber) }
        elseif ($opensPorts -and $unit.Port -and $unit.Port -notlike 'sim:*') { $null = Add-Unit $unit }
    }

    # An example that connects by itself gets only those of the usual five that it names.
    $words = $ast.FindAll({ $args[0] -is [StringConstantExpressionAst] }, $true).Value + $units.Device
    foreach ($device in $usual) {
        $connected = @(Get-FluidDevice)
        $isWanted = $device.Name -in $words -or (-not $opensPorts -and $device.Type -notin $connected.Type)
        if ($isWanted -and $device.Name -notin @($connected.Name) + $ownNames) { Connect-Usual $device $connected }
    }
}

function Connect-Usual([hashtable] $Device, [object[]] $Connected) {
    $simulator, $port = $simulators[$Device.Name], $Device.Port
    if ([Fluidics.Examples.Bench]::At($port) -ne $simulator -or $port -in $Connected.Port) {
        $port = "/dev/$($Device.Name)"
        [Fluidics.Examples.Bench]::Attach($port, $simulator)
    }
    $script:lent += Connect-FluidDevice -Type $Device.Type -Port $port -Name $Device.Name
    if ($Device.Type -eq 'Mvp') { Initialize-Mvp $Device.Name }
}

function Add-Unit($Unit) {
    $options = [Fluidics.ConnectionOptions]::new($Unit.Type)
    foreach ($key in 'Port', 'SerialNumber', 'Protocol', 'BaudRate', 'Parity') {
        if ($Unit.$key) { $options.$key = $Unit.$key }
    }
    [Fluidics.Examples.Bench]::Plug($options, "$($Unit.Address)")
}

# The literal settings of each Connect-FluidDevice call, and of each table, as in a splat or a rig file.
function Get-Unit([Ast] $Ast) {
    foreach ($node in $Ast.FindAll({ $true }, $true)) {
        $unit, $addresses = @{}, @()
        if ($node -is [HashtableAst]) {
            $unit.Name = ($node.Parent.Parent.Parent.KeyValuePairs | Where-Object { $_.Item2 -eq $node.Parent.Parent }).Item1.Value
            foreach ($pair in $node.KeyValuePairs) { $unit["$($pair.Item1.Value)"] = $pair.Item2.PipelineElements.Expression.Value }
        }
        elseif ($node -is [CommandAst] -and $node.GetCommandName() -eq 'Connect-FluidDevice') {
            foreach ($bound in [StaticParameterBinder]::BindCommand($node).BoundParameters.GetEnumerator()) {
                $unit[$bound.Key] = if ($bound.Key -eq 'Via') { $true } else { $bound.Value.ConstantValue }
                if ($bound.Key -eq 'Address') { $addresses = @(Get-LoopValue $bound.Value.Value) }
            }
        }
        if (-not $unit.Type) { continue }
        if ($addresses.Count -eq 0) { $unit }
        $addresses | ForEach-Object { $unit.Address = $_; $unit.Clone() }
    }
}

# The numbers that a variable takes, if it is that of a foreach over literal ones.
function Get-LoopValue([Ast] $Variable) {
    for ($loop = $Variable; $loop; $loop = $loop.Parent) {
        if ($loop -is [ForEachStatementAst] -and "$($loop.Variable)" -eq "$Variable" -and "$($loop.Condition)" -match '^[\d., ]+$') {
            return & ([scriptblock]::Create($loop.Condition))
        }
    }
}

Export-ModuleMember Reset-Lab, Initialize-Lab
