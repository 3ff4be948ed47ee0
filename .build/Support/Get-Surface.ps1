<#
.SYNOPSIS
Everything that a script can depend on, a line each: cmdlets, parameters, outputs with their properties, enum values and error ids.
#>
param([Parameter(Mandatory)] [Management.Automation.CmdletInfo[]] $Cmdlet)

$common = @([Management.Automation.Cmdlet]::CommonParameters)
$described = [Collections.Generic.HashSet[type]]::new()

function Format-Type([type] $Type) {
    if ([Nullable]::GetUnderlyingType($Type)) { return "$(Format-Type $Type.GenericTypeArguments[0])?" }
    if (-not $Type.IsGenericType) { return $Type.Name }
    '{0}<{1}>' -f $Type.Name.Split('`')[0], (($Type.GenericTypeArguments | ForEach-Object { Format-Type $_ }) -join ',')
}

# A type of ours, and those that can be reached from it.
function Get-TypeSurface([type] $Type) {
    if (-not $Type -or -not $described.Add($Type)) { return }
    @($Type.GetElementType()) + $Type.GenericTypeArguments | ForEach-Object { Get-TypeSurface $_ }
    if ($Type.Namespace -notlike 'Fluidics*' -or $Type.IsArray -or $Type.IsGenericType) { return }
    if ($Type.IsEnum) {
        return [enum]::GetNames($Type) | ForEach-Object { "value $Type $_ $([long] [enum]::Parse($Type, $_))" }
    }

    foreach ($property in $Type.GetProperties('Public, Instance')) {
        "property $Type $($property.Name) $(Format-Type $property.PropertyType)"
        Get-TypeSurface $property.PropertyType
    }
}

$entries = foreach ($command in $Cmdlet) {
    "cmdlet $command"
    foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn $common) {
        $binding = foreach ($use in $parameter.ParameterSets.Values) {
            if ($use.Position -ge 0) { "position=$($use.Position)" }
            if ($use.IsMandatory) { 'required' }
            if ($use.ValueFromPipeline) { 'piped' }
            if ($use.ValueFromPipelineByPropertyName) { 'piped-by-name' }
        }
        "parameter $command -$($parameter.Name) $(Format-Type $parameter.ParameterType) $($binding | Select-Object -Unique)".Trim()
        if ($parameter.Name -notin 'WhatIf', 'Confirm') { $parameter.Aliases | ForEach-Object { "alias $command -$($parameter.Name) -$_" } }
        Get-TypeSurface $parameter.ParameterType
    }
    foreach ($output in $command.OutputType) {
        "output $command $($output.Name)"
        Get-TypeSurface $output.Type
    }
}
$entries + ([enum]::GetNames([Fluidics.FluidError]) | ForEach-Object { "error $_" })
