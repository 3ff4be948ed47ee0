# From an MVP/4's arrival to the return of Set-MvpPosition. The polls of those moves and of a Wait-Mvp are timed at
# the device.

# The manual's speed is 250 ms for 120 degrees. The responder's unit starts to turn once the whole request is in.
$selector = Start-Port Mvp -Paced -Logged | Connect-Unit Mvp
Initialize-Mvp $selector
Set-MvpPosition $selector 1
$angle = (Get-MvpStatus $selector).Angle
$gaps = [Collections.Generic.List[double]]::new()

# In a Standard frame, the command stands between the sequence number and ETX.
function Select-Command([psobject[]] $Exchange, [string] $Pattern) { $Exchange | Where-Object { $_.Text -cmatch "^\x02..($Pattern)\x03" } }

function Add-PollGap([psobject[]] $Exchange, [double] $Since) {
    $polls = @(Select-Command $Exchange 'QR?' | Where-Object Heard -GT $Since)
    for ($i = 1; $i -lt $polls.Count; $i++) { $gaps.Add($polls[$i].Heard - $polls[$i - 1].Heard) }
}

$late = foreach ($move in 1..(Select-Size 15 2)) {
    $null = Receive-Log
    Set-MvpPosition $selector (1 + $move % 2)
    $returned = Get-Now
    $exchanges = (Receive-Log).Exchanges
    $turn = @(Select-Command $exchanges '[hIO].*R')
    if ($turn.Count -ne 1) { throw "A move was sent $($turn.Count) times." }

    $from, $angle = $angle, (Get-MvpStatus $selector).Angle
    $degrees = 180 - [Math]::Abs([Math]::Abs($angle - $from) - 180)
    $arrival = $turn[0].Heard + $turn[0].RequestWire + 250 * $degrees / 120
    Add-PollGap $exchanges $turn[0].Heard
    $wire = $exchanges | Where-Object Answered -GT $arrival | ForEach-Object { [Math]::Min($_.Wire, $_.Answered - $arrival) } | Measure-Object -Sum
    $returned - $arrival - $wire.Sum
}

# A timed move needs one poll. A delay that a new connection knows nothing of needs many.
$null = Invoke-MvpCommand $selector "M$(Select-Size 2000 300)R" -NoWait
Disconnect-FluidDevice $selector
$selector = $selector.Port | Connect-Unit Mvp
$null = Receive-Log
Wait-Mvp $selector
Add-PollGap (Receive-Log).Exchanges 0

New-Figure 'From arrival to return, less wire time' (Get-Median $late) ms -AtMost 25
if ($gaps.Count) { New-Figure 'Shortest time between two polls' (Get-Percentile $gaps 0) ms -AtLeast 100 }
