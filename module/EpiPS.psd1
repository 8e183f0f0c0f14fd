@{
    RootModule           = 'bin/EpiPS.Cmdlets.dll'
    ModuleVersion        = '0.2.0'
    GUID                 = '7c1f6d0e-52b4-4b8a-9d37-e3a1c5f08b62'
    Author               = 'The EpiPS authors'
    Copyright            = '(c) 2026 The EpiPS authors. MIT licence.'
    Description          = 'Epidemics on contact networks: exact simulation, graph matching and approximate Bayesian computation.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    RequiredAssemblies   = @('bin/EpiPS.Core.dll')
    FormatsToProcess     = @('bin/EpiPS.Format.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags       = @('Epidemiology', 'Networks', 'Simulation', 'Bayesian', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
            LicenseUri = 'https://opensource.org/license/mit'
        }
    }
    CmdletsToExport      = @(
        'New-ContactGraph'
        'Select-ContactGraph'
        'Add-ContactLayer'
        'Import-ContactMatrix'
        'New-ContactPopulation'
        'Get-ContactNode'
        'Get-ContactEdge'

        'Import-ContactGraph'
        'Export-ContactGraph'
        'Import-EpiIncidence'

        'Measure-ContactGraph'
        'Measure-DegreeTail'
        'Find-ContactCommunity'
        'Find-ContactPath'
        'Find-ContactCut'
        'Measure-ContactMixing'
        'New-ShuffledGraph'

        'New-EpiDistribution'
        'New-SirModel'
        'New-GrowthModel'
        'New-CompartmentModel'
        'New-EpiIntervention'
        'New-EpiPartnership'
        'New-EpiSchedule'
        'New-EpiObservation'
        'Invoke-SirSimulation'
        'Get-EpiCurve'
        'Get-EpiEvent'
        'Get-ObservedGraph'
        'Get-TransmissionTree'
        'Measure-EpiOutbreak'
        'Measure-EpiTransmission'
        'Compare-EpiCurve'
        'Compare-EpiScenario'

        'Invoke-EpiOde'
        'Get-EpiThreshold'

        'Measure-GraphDistance'
        'Invoke-AbcFit'
        'Test-AbcFit'
        'Export-AbcFit'
        'Import-AbcFit',
        'Get-EpiForecast', 'Test-EpiForecast', 'Measure-EpiForecast', 'Export-EpiForecast', 'Measure-EpiPartnership'
        'Measure-EpiReproduction', 'Get-EpiNowcast',
        'Get-PartnershipGraph'
        'Get-TransmissionLink', 'Measure-EpiOffspring', 'Measure-EpiDelay', 'Measure-LayerRate', 'Get-EpiInfector'
        'New-EpiSurrogate'
        'Export-EpiSurrogate'
        'Import-EpiSurrogate'

        'Export-EpiPlot'
        'Show-EpiPlot'
        'Export-EpiReport'

        'New-EpiSlurmOption'
    )
}
