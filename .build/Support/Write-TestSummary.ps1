<#
.SYNOPSIS
Lists the skipped tests by reason, ends on the sum of several outcomes, and gives the exit code.

.DESCRIPTION
A test that is skipped without a reason counts as failed, and so does a run in which nothing passed.
#>
param([object[]] $Outcome = @())

$passed = [int]($Outcome | Measure-Object Passed -Sum).Sum
$failed = [int]($Outcome | Measure-Object Failed -Sum).Sum
$skipped = 0
foreach ($group in $Outcome | ForEach-Object { $_.Skipped } | Group-Object Reason | Sort-Object Count -Descending) {
    if ($group.Name) {
        Write-Host "$($group.Count) skipped: $($group.Name)"
        $skipped += $group.Count
    }
    else {
        Write-Host "$($group.Count) failed: skipped without a reason. Use Set-ItResult -Skipped -Because."
        $failed += $group.Count
    }
    $group.Group | ForEach-Object { Write-Host "    $($_.Name)" }
}

Write-Host "$passed passed, $failed failed$(if ($skipped) { ", $skipped skipped" })"
[int]($failed -gt 0 -or $passed -eq 0)
