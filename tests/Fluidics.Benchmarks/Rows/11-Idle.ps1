# The processor time of the whole shell with 32 open ports, once the runtime has had ten seconds to finish compiling.

$null = Start-Port Ampv 32 -Canned | Connect-Unit Ampv | Get-AmpvStatus
$null = Receive-Log

# The runtime goes on compiling in the background after any script has run, so the spells themselves run next to none.
$self, $spell, $spells = [Diagnostics.Process]::GetCurrentProcess(), (Select-Size 4000 200), (Select-Size 5 1)
[Threading.Thread]::Sleep((Select-Size 10000 0))
$shares = for ($i = 0; $i -lt $spells; $i++) {
    $self.Refresh()
    $before = $self.TotalProcessorTime
    [Threading.Thread]::Sleep($spell)
    $self.Refresh()
    ($self.TotalProcessorTime - $before).TotalMilliseconds / $spell * 100
}
Assert-Count 0 'Idling'

New-Figure 'Share of a core, with 32 connections' (Get-Median $shares) '%' -AtMost 0.5
