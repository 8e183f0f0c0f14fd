# Seeded runs of every engine, route and intervention, by name. The release's results are in fixtures/results.json.
$random = @{ ErdosRenyi = $true; NodeCount = 80; EdgeCount = 240; Seed = 1 }
$timed = @{ ContactsPerEdge = 'Poisson(8)'; Span = 8 }
$plain = New-ContactGraph @random

# Weights, attributes and whole times, which make events coincide. All are arithmetic, so they are the same on any system.
$folder = New-Item -ItemType Directory "$Scratch/$([guid]::NewGuid())"
$edges = $plain | Get-ContactEdge | ForEach-Object { , @([int] $_.Source, [int] $_.Target) }
@('id,class,risk,load'; 0..79 | ForEach-Object { "$_,$('ABC'[$_ % 3]),$(1 + $_ % 3),$(0.25 * (1 + $_ % 4))" }) | Set-Content "$folder/people.csv"
@('source,target,weight'; $edges | ForEach-Object { "$($_[0]),$($_[1]),$(1 + ($_[0] + $_[1]) % 3)" }) | Set-Content "$folder/weights.csv"
@('source,target'; $edges | ForEach-Object { "$($_[0]),$($_[1])" }) | Set-Content "$folder/pairs.csv"
@('source,target,time'; foreach ($day in 0..9) { $edges.Where({ ($_[0] + 3 * $_[1] + $day) % 4 }).ForEach({ "$($_[0]),$($_[1]),$day" }) }) |
    Set-Content "$folder/days.csv"
$labelled, $weighted, $daily = 'pairs', 'weights', 'days' | ForEach-Object { Import-ContactGraph "$folder/$_.csv" -NodePath "$folder/people.csv" }
$instants = New-ContactGraph @random @timed
$intervals = New-ContactGraph @random @timed -DurationDistribution 0.5

$routes = [ordered] @{
    Static        = @{ Graph = $labelled; TransmissionRate = 0.5 }
    Weighted      = @{ Graph = $weighted; TransmissionRate = 0.25 }
    Delay         = @{ Graph = $weighted; TransmissionDelay = 'Gamma(mean=2, sd=1)' }
    FixedDelay    = @{ Graph = $labelled; TransmissionDelay = 0.5 }
    RareInstants  = @{ Graph = $instants; TransmissionProbability = 0.05; InitialInfected = 20 }
    Instants      = @{ Graph = $instants; TransmissionProbability = 0.5 }
    Days          = @{ Graph = $daily; TransmissionProbability = 0.6 }
    Intervals     = @{ Graph = $intervals; TransmissionRate = 1.5 }
    IntervalDelay = @{ Graph = $intervals; TransmissionDelay = 'Gamma(mean=0.4, sd=0.2)' }
    Degrees       = @{ NodeCount = 80; DegreeDistribution = 'Poisson(6)'; TransmissionRate = 0.5 }
    WellMixed     = @{ NodeCount = 80; WellMixed = $true; TransmissionRate = 0.04 }
}
$generations = [ordered] @{
    Static    = @{ Graph = $labelled; TransmissionProbability = 0.4 }
    Weighted  = @{ Graph = $weighted; TransmissionProbability = 0.2 }
    Degrees   = @{ NodeCount = 80; DegreeDistribution = 'Poisson(6)'; TransmissionProbability = 0.4 }
    WellMixed = @{ NodeCount = 80; WellMixed = $true; TransmissionProbability = 0.03 }
}
$diseases = [ordered] @{
    SIR    = @{ RecoveryRate = 0.7 }
    Fixed  = @{ InfectiousPeriod = 2; LatentPeriod = 1 }
    SEIR   = @{ InfectiousPeriod = 'Gamma(mean=1.5, sd=0.5)'; LatentPeriod = 'LogNormal(mean=0.5, sd=0.2)' }
    SIS    = @{ RecoveryRate = 0.7; Dynamics = 'SIS'; MaxTime = 4 }
    SIRS   = @{ RecoveryRate = 0.7; Dynamics = 'SIRS'; ImmunePeriod = 1; MaxTime = 5 }
    SI     = @{ Dynamics = 'SI'; MaxTime = 2 }
    Immune = @{ RecoveryRate = 0.7; InitialImmune = 15 }
}
$measures = [ordered] @{
    Mass         = New-EpiIntervention -MassVaccination -Coverage 0.3 -Efficacy 0.8
    Isolation    = New-EpiIntervention -Isolation -DetectionProbability 0.7 -Delay 0.5
    Leaky        = New-EpiIntervention -Isolation -Delay 1 -RemainingTransmission 0.4
    Reduction    = New-EpiIntervention -ContactReduction -Reduction 0.6 -From 1 -To 3
    Lockdown     = New-EpiIntervention -ContactReduction -Reduction 1 -From 2
    Targeted     = New-EpiIntervention -TargetedVaccination -Coverage 0.15
    Acquaintance = New-EpiIntervention -AcquaintanceVaccination -Coverage 0.2
    Ring         = New-EpiIntervention -RingVaccination -Coverage 0.6 -DetectionProbability 0.8 -Delay 1 -Efficacy 0.9
}
$needNeighbors = 'Targeted', 'Acquaintance', 'Ring'
$models = [ordered] @{}

function Add-Model($Name, $Tables) {
    $arguments = @{ InitialInfected = 4 }
    $Tables.ForEach({ foreach ($key in $_.Keys) { $arguments[$key] = $_[$key] } })
    if ($arguments.InitialNode) { $arguments.Remove('InitialInfected') }
    $models[$Name] = $arguments.Transition ? (New-CompartmentModel @arguments) : (New-SirModel @arguments)
}

function Add-Measures($Name, $Tables) {
    $usable = $measures.Keys.Where({ $Tables[0].Graph -or $_ -notin $needNeighbors })
    $usable.ForEach({ Add-Model "$Name $_" ($Tables + @{ Intervention = $measures[$_] }) })
    Add-Model "$Name all measures" ($Tables + @{ Intervention = $usable.ForEach({ $measures[$_] }) })
}

foreach ($route in $routes.Keys) {
    $diseases.Keys.ForEach({ Add-Model "$route $_" $routes[$route], $diseases[$_] })
    'SIR', 'Fixed', 'SIS' | ForEach-Object { Add-Measures "$route $_" $routes[$route], $diseases[$_] }
}
foreach ($route in $generations.Keys) {
    Add-Model "ReedFrost $route" @($generations[$route])
    Add-Measures "ReedFrost $route" @($generations[$route])
}

$methods = @(
    'EventDriven', 'Gillespie', 'CompositionRejection', 'TimeStep' | ForEach-Object { , ($_, 'Static'); , ($_, 'Weighted') }
    'RejectionGillespie', 'Snapshot' | ForEach-Object { , ($_, 'Intervals') }
    'Instants', 'Days' | ForEach-Object { , ('ContactByContact', $_) }
)
$own = 'E -> I at 1.5', 'E -> A at 0.5', 'I -> R at 0.7', 'A -> R at 1', 'R -> S at 0.3'
foreach ($pair in $methods) {
    $method, $route = $pair
    $choice = $method -in 'TimeStep', 'Snapshot' ? @{ Method = $method; TimeStep = 0.25 } : @{ Method = $method }
    'SIR', 'SIS', 'Immune' | ForEach-Object { Add-Model "$method $route $_" $routes[$route], $diseases[$_], $choice }
    $unit = $method -eq 'ContactByContact' ? 'with' : 'at'
    $transitions = @("S -> E by I $unit 0.6", "S -> E by A $unit 0.3") + $own
    Add-Model "$method $route compartments" @{ Graph = $routes[$route].Graph; Transition = $transitions; MaxTime = 6 }, $choice
}

$factors = @{ Susceptibility = 'risk'; Infectiousness = 'load' }
$hospital = 'S -> I by I at 0.5', 'I -> R at 0.6', 'I -> H at 0.3', 'H -> D after 2', 'S -> V at 0.05'
Add-Model 'Factors' $routes.Static, $diseases.SIR, $factors
Add-Model 'Factors SIS' $routes.Weighted, $diseases.SIS, $factors
Add-Model 'Factors Gillespie' $routes.Static, $diseases.SIR, $factors, @{ Method = 'Gillespie' }
Add-Model 'Factors on days' $routes.Days, $diseases.Fixed, @{ Infectiousness = 'load' }
Add-Model 'Named people' $routes.Static, $diseases.SIR, @{ InitialNode = '1', '2', '3'; ImmuneNode = '4', '5'; StartTime = 2 }
Add-Model 'Random start' $routes.Instants, $diseases.SIR, @{ RandomStartTime = $true }
Add-Model 'Group reduction' $routes.Static, $diseases.SIR, @{ Intervention = New-EpiIntervention -ContactReduction -Reduction 0.8 -Group @{ class = 'A' } }
Add-Model 'Scored vaccination' $routes.Static, $diseases.SIR, @{ Intervention = New-EpiIntervention -TargetedVaccination -Coverage 0.2 -Score risk }
Add-Model 'Compartments' @(@{ Graph = $labelled; Transition = $hospital; InitialImmune = 5 })
Add-Measures 'Compartments' @(@{ Graph = $labelled; Transition = $hospital })

$growth = New-ContactGraph -Population -NodeCount 300 -Seed 1 | New-GrowthModel -InitialInfected 10 -PartnerRetention 0.4 -ContactRate 1 `
    -InfectionProbability 0.4 -DetectionRate 0.2 -TracingRate 0.5 -TracingStart 0.5 -TracingEnd 4 -MaxTime 10
$models['Growth'] = $growth
$models['Growth with a table'] = $growth | New-GrowthModel -RateTable @{ Parameter = 'ContactRate'; Sex = 'M'; Factor = 2 }
$models['Growth from a history'] = $growth | New-GrowthModel -History ($growth | Invoke-SirSimulation -Seed 1 | Get-ObservedGraph -Time 3)
'Mass', 'Targeted', 'Reduction' | ForEach-Object { $models["Growth $_"] = $growth | New-GrowthModel -Intervention $measures[$_] }

$models
