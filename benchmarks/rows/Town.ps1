# A town with households, schools, workplaces and a community, for 200 days with tracing. OpenABM-Covid19's model is richer, with
# hospitals and an app, and steps by days: a like job, not the same. Both times include building the town.
if (-not (Test-RealData)) { return }

function Measure-Town([int] $NodeCount) {
    [double[]] $figures = Invoke-Fresh ([scriptblock]::Create("`$people, `$data = $NodeCount, '$($DataFolder -replace "'", "''")';" + {
            Import-Module $Manifest
            $WarningPreference = 'Ignore'
            $watch = [Diagnostics.Stopwatch]::StartNew()
            $town = New-ContactPopulation $people -AgeDistribution (Import-Csv "$data/gbr_population.csv") -Seed 1 `
                -HouseholdSize 'Empirical(1=30, 2=35, 3=15, 4=14, 5=4, 6=2)' -ContactMatrix (Import-ContactMatrix "$data/prem2021_gbr_contacts.csv")
            [double] $building = $watch.Elapsed.TotalSeconds
            [hashtable] $rates = @{}
            $town.Layers.ForEach({ $rates[$_.Name] = $_.Name -eq 'Household' ? 0.15 : 0.04 })
            $tracing = New-EpiIntervention -ContactTracing -DetectionProbability 0.3 -Delay 3 -Coverage 0.5 -TracingDelay 1 -QuarantinePeriod 14
            $run = $town | Invoke-SirSimulation -LayerRate $rates -LatentPeriod 'Gamma(mean=4, sd=2)' -InfectiousPeriod 'Gamma(mean=6, sd=2)' `
                -InitialInfected ($people / 10000) -Intervention $tracing -MaxTime 200 -ThrottleLimit 1 -Seed 1
            $watch.Elapsed.TotalSeconds, $building, $run.AttackRate, ([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1MB)
        }))
    @{ Cost = $figures[0]; Building = $figures[1]; Result = $figures[2]; Megabytes = $figures[3] }
}

[double] $bare = Measure-Megabytes
foreach ($nodeCount in 100000, 1000000) {
    [hashtable] $ours = (Measure-Sides @{ Ours = { Measure-Town $nodeCount } }).Ours
    [string] $text = '{0}, of which {1} to build; {2:P0} infected; {3:0} MB, {4:0} above bare pwsh' -f (Format-Seconds $ours.Cost),
    (Format-Seconds $ours.Building), $ours.Result, $ours.Megabytes, ($ours.Megabytes - $bare)
    Write-Figure "Town of $nodeCount" $text ($ours.Megabytes -le 1024) ($ours.Megabytes -le 1024)
}

# The peer takes minutes, and so runs once.
[hashtable] $peer = $env:EPIPS_PEER_OPENABM ? (Invoke-Driver $env:EPIPS_PEER_OPENABM 1000000) : $null
Write-Ratio 'Town' $ours OpenABM-Covid19 $peer -Tolerance 1 -Must 30 -Goal 150
if ($peer) { Write-Figure '  infected there' ('{0:P0}' -f $peer.Result) }
