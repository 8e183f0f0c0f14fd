# The arguments of seeded fits for every method and distance, by name. The release's results are in fixtures/results.json.
$network = New-ContactGraph -ErdosRenyi -NodeCount 150 -EdgeCount 450 -Seed 1
$sir = $network | New-SirModel -TransmissionRate 0.3 -RecoveryRate 0.5 -InitialInfected 5
$cases = 7, 9, 15, 19, 22, 16, 11, 6, 4, 1
$rows = 0..9 | ForEach-Object { @{ Time = $_; Count = $cases[$_] } }
$small = @{ MaxSimulations = 600; Seed = 1 }
$counts = $small + @{ Model = $sir; Observed = $rows; Prior = @{ TransmissionRate = 'Uniform(0, 1)'; RecoveryRate = 'LogUniform(0.1, 2)' } }

$growth = New-ContactGraph -Population -NodeCount 200 -Seed 1 | New-GrowthModel -InitialInfected 8 -PartnerRetention 0.4 -ContactRate 1 `
    -InfectionProbability 0.3 -DetectionRate 0.2 -TracingRate 0.5 -TracingStart 0 -TracingEnd 4 -MaxTime 6
$detected = Import-ContactGraph "$PSScriptRoot/fixtures/traced.epigraph"
$traced = $small + @{ Model = $growth; Observed = $detected; Prior = @{ DetectionRate = 'Uniform(0, 1)' } }

$methods = [ordered] @{ Smc = @{ ParticleCount = 40 }; Mcmc = @{ Method = 'Mcmc' }; Rejection = @{ Method = 'Rejection'; ParticleCount = 40 } }
$onCounts = 'Summary', 'Euclidean', 'Ramirez', 'Adaptive'
$fits = [ordered] @{}
foreach ($method in $methods.Keys) {
    foreach ($distance in $onCounts) { $fits["$method $distance counts"] = $counts + $methods[$method] + @{ Distance = $distance } }
    foreach ($distance in $onCounts + 'Matching', 'Both', 'Objective') {
        if ("$method $distance" -ne 'Mcmc Objective') { $fits["$method $distance graph"] = $traced + $methods[$method] + @{ Distance = $distance } }
    }
}

$smc = $methods.Smc + @{ Distance = 'Summary' }
$fits['Script distance'] = $counts + $methods.Smc + @{ Distance = { param($simulated, $observed) [Math]::Abs($simulated[4] - $observed[4]) + [Math]::Abs($simulated[2] - $observed[2]) } }
$fits['Adjusted'] = $counts + $methods.Rejection + @{ Distance = 'Summary'; Adjust = $true }
$fits['Prevalence'] = $counts + $smc + @{ Measure = 'Prevalence' }
$fits['Reported removals'] = $counts + $smc + @{ Compartment = 'Removed'; ReportingProbability = 0.8 }
$fits['Incremental'] = $traced + $methods.Smc + @{ Distance = 'Matching'; Algorithm = 'Incremental' }
$fits['Qcv'] = $traced + $methods.Rejection + @{ Distance = 'Matching'; Algorithm = 'Qcv'; Time = 2 }

# A setting that is named keeps the release's meaning of the others, the distance too.
$fits['Named schedule'] = $counts + $methods.Smc + @{ Schedule = 'Mean' }
$fits['Named quantile'] = $counts + $methods.Smc + @{ Quantile = 0.3 }
$fits['Named kernel'] = $counts + $methods.Smc + @{ Kernel = 'Independent'; KernelScale = 0.5 }
$fits['Named tolerance'] = $counts + $methods.Smc + @{ InitialTolerance = 2; TargetTolerance = 1 }
$fits['Named acceptance rate'] = $counts + $methods.Smc + @{ MinAcceptanceRate = 0.3 }

$households = New-SirModel -NodeCount 5 -WellMixed -TransmissionRate 1 -RecoveryRate 1
$sizes = $small + $smc + @{ Observed = 1, 1, 2, 3, 4, 5, 5, 5; Prior = @{ TransmissionRate = 'Uniform(0, 3)' } }
$fits['Final sizes'] = $sizes + @{ Model = $households }
$fits['Model choice'] = $sizes + @{ Model = $households, ($households | New-SirModel -InfectiousPeriod 1) }
$fits['Counts and measures as priors'] = $small + $smc + @{
    Model    = $sir | New-SirModel -Intervention (New-EpiIntervention -ContactReduction -Reduction 0.5 -From 3)
    Observed = $rows
    Prior    = @{ InitialInfected = 'Uniform(1, 10)'; 'ContactReduction.From' = 'Uniform(0, 8)'; ReportingProbability = 'Uniform(0.5, 1)' }
}

foreach ($kind in 'Ode', 'Volz', 'Arimax', 'Recurrent') {
    $surrogate = Import-EpiSurrogate "$PSScriptRoot/fixtures/$kind.surrogate"
    'Screen', 'Alone' | ForEach-Object { $fits["$kind $_"] = $counts + $methods.Smc + @{ Surrogate = $surrogate; SurrogateMode = $_ } }
}
$fits['Mcmc screen'] = $counts + $methods.Mcmc + @{ Surrogate = Import-EpiSurrogate "$PSScriptRoot/fixtures/Volz.surrogate" }

# Later releases may choose other defaults for these, but not when they resume the release's checkpoint.
$fits['Default counts'] = $counts + $methods.Smc
$fits['Default graph'] = $traced + $methods.Smc

$fits
