# Default and particle fits of a series whose exact posterior is known, on all cores; and a network fit beside pyABC with EoN, on one.
[string] $series = Join-Path ($env:EPIPS_DATA ?? "$PSScriptRoot/../../../shared/data") sir_simulated_cases.csv
[hashtable] $exact = @{ TransmissionRate = 0.615e-4; RecoveryRate = 0.0388 }
foreach ($target in @{ Method = 'Smc'; Must = 7, 1.5; Goal = 7, 1.2 }, @{ Method = 'Particle'; Must = 10, 1.15; Goal = 2, 1.05 }) {
    if (-not (Test-Path -LiteralPath $series)) { Write-Figure "Sharp fit, $($target.Method)" 'the data are not present'; continue }
    [hashtable] $side = (Measure-Sides @{ Only = {
                [hashtable] $timed = Measure-Seconds {
                    New-SirModel -NodeCount 1000 -WellMixed -TransmissionRate 0.001 -RecoveryRate 1 -InitialInfected 5 |
                        Invoke-AbcFit -Observed (Import-Csv $series) -ReportingProbability 0.6 -Method $target.Method -Seed 1 -WarningAction Ignore `
                            -Prior @{ TransmissionRate = 'Uniform(0, 0.002)'; RecoveryRate = 'Uniform(0, 1)' }
                }
                @{ Cost = $timed.Seconds; Result = ($timed.Output.Estimates | Measure-Object { $_.StandardDeviation / $exact[$_.Parameter] } -Maximum).Maximum }
            }
        }).Only
    [bool[]] $meets = $target.Must, $target.Goal | ForEach-Object { $side.Cost -le $_[0] -and $side.Result -le $_[1] }
    Write-Figure "Sharp fit, $($target.Method)" ('{0}; {1:0.00} times the exact width' -f (Format-Seconds $side.Cost), $side.Result) @meets
}

$network = New-ContactGraph -ErdosRenyi -NodeCount 1000 -EdgeCount 4000 -Seed 1
$model = $network | New-SirModel -TransmissionRate 0.1 -RecoveryRate 0.25 -InitialInfected 10 -MaxTime 30
$curve = $model | Invoke-SirSimulation -Seed 1 | Get-EpiCurve -Step 1
[hashtable] $ours = Measure-Seconds {
    Invoke-AbcFit $model $curve -Prior @{ TransmissionRate = 'Uniform(0, 0.5)'; RecoveryRate = 'Uniform(0, 1)' } `
        -ParticleCount 200 -MaxSimulations 10000 -Seed 1 -ThrottleLimit 1 -WarningAction Ignore
}
Write-Figure 'Network fit, 10,000 simulations' ('{0}; the rate''s deviation is {1:G3}' -f (Format-Seconds $ours.Seconds), $ours.Output.Estimates[1].StandardDeviation)
if (Test-Program $Python '-c', 'import pyabc, EoN') {
    [int[]] $counts = @($curve[0].Incidence + $curve[1].Incidence) + $curve[2..30].Incidence
    [double] $seconds, [int] $simulations, [double] $deviation = -split (& $Python "$PSScriptRoot/../peers/pyabc_eon.py" (Export-PeerGraph $network fit) 1000 10000 @counts)
    Write-Figure "The same by pyABC and EoN, $simulations" ('{0}; the rate''s deviation is {1:G3}' -f (Format-Seconds $seconds), $deviation)
}
