<#
.SYNOPSIS
What Windows PowerShell 5.1 would refuse or read differently in a piece of script, one line a finding.
#>
using namespace System.Management.Automation.Language
param([Parameter(Mandatory)] [AllowEmptyString()] [string] $Code)

$operators = 'QuestionMark', 'QuestionQuestion', 'QuestionQuestionEquals', 'QuestionDot', 'QuestionLBracket', 'AndAnd', 'OrOr', 'Clean'
$commands = 'Join-String', 'Get-Error', 'Get-Uptime', 'Test-Json', 'Remove-Alias', 'Start-ThreadJob', 'ConvertFrom-Markdown', 'Show-Markdown', 'Get-SecureRandom'
$variables = 'PSStyle', 'PSNativeCommandUseErrorActionPreference'
$parameters = @{
    'ForEach-Object' = 'Parallel', 'ThrottleLimit', 'AsJob'
    'ConvertFrom-Json' = 'AsHashtable', 'Depth', 'NoEnumerate'
    'ConvertTo-Json' = 'AsArray', 'EnumsAsStrings'
    'ConvertTo-Csv' = 'UseQuotes', 'QuoteFields', 'NoHeader'
    'Export-Csv' = 'UseQuotes', 'QuoteFields', 'NoHeader'
    'Get-Content' = 'AsByteStream'
    'Set-Content' = 'AsByteStream'
    'Get-Date' = 'AsUTC', 'UnixTimeSeconds'
    'Measure-Object' = 'AllStats', 'StandardDeviation'
    'Sort-Object' = 'Top', 'Bottom', 'Stable'
    'Select-String' = 'Raw', 'NoEmphasis'
    'Split-Path' = 'LeafBase', 'Extension'
    'Start-Sleep' = 'Duration'
    'Join-Path' = 'AdditionalChildPath'
}

$tokens = $errors = $null
$ast = [Parser]::ParseInput($Code, [ref] $tokens, [ref] $errors)
function Write-Finding($Place, [string] $What) { "line $($Place.Extent.StartLineNumber): $What" }

function Test-Token([Token[]] $Tokens) {
    $before = $null
    foreach ($token in $Tokens) {
        $isNewer = "$($token.Kind)" -in $operators -and -not ($token.TokenFlags -band 'CommandName, MemberName') -and $token.Text -ne 'clean'
        $isNewer = $isNewer -or ($token.Kind -eq 'Number' -and $token.Text -match '^(0b[01]+|[\d.]+(u|ul|us|uy|y|s|n))$' -and -not $durations.Contains($token.Extent.StartOffset))
        $isNewer = $isNewer -or ($token.Kind -eq 'Pipe' -and $before.Kind -eq 'NewLine')
        $isNewer = $isNewer -or ($token -is [StringExpandableToken] -and $token.Text.Replace('``', '') -cmatch '`(e|u\{)')
        if ($isNewer) { Write-Finding $token $token.Text }
        if ($token.NestedTokens) { Test-Token $token.NestedTokens }
        $before = $token
    }
}

# 5.1 passes an argument such as 30s on as text, which is what a duration parameter wants. Anywhere else it is an error.
$durations = [Collections.Generic.HashSet[int]]::new()
foreach ($node in $ast.FindAll({ $true }, $true)) {
    if ($node -is [ConstantExpressionAst] -and $node.Extent.Text -like '*s' -and ($node.Parent -is [CommandAst] -or $node.Parent -is [CommandParameterAst])) {
        $null = $durations.Add($node.Extent.StartOffset)
    }
    elseif ($node -is [VariableExpressionAst] -and $node.VariablePath.UserPath -in $variables) { Write-Finding $node $node }
    elseif ($node -is [NamedBlockAst] -and "$($node.BlockKind)" -eq 'Clean') { Write-Finding $node 'a clean block' }
    elseif ($node -is [PipelineAst] -and $node.Background) { Write-Finding $node 'a background &' }
    elseif ($node -is [CommandAst] -and ($name = $node.GetCommandName())) {
        if ($name -in $commands) { Write-Finding $node $name }
        if ($name -in '%', 'foreach') { $name = 'ForEach-Object' }
        if ($parameters.ContainsKey($name)) {
            [StaticParameterBinder]::BindCommand($node).BoundParameters.Keys | Where-Object { $_ -in $parameters[$name] } | ForEach-Object { Write-Finding $node "$name -$_" }
        }
    }
}
Test-Token $tokens
$errors | Where-Object ErrorId -NotIn 'TypeNotFound', 'ModuleNotFoundDuringParse' | ForEach-Object { Write-Finding $_ $_.Message }
