# Files as they are published. Each in fixtures/inputs is made up, and stands for a kind.
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $inputs = "$PSScriptRoot/fixtures/inputs"
    function Get-Source($File) { $File -like "*`n*" ? (New-Item "$TestDrive/given.csv" -Value $File -Force).FullName : "$inputs/$File" }
    function Format-Series { ($input | ForEach-Object { "$($_.Series ? "$($_.Series)/" : '')$($_.Time):$($_.Count)" }) -join ' ' }
    function Format-Links($Graph) {
        ($Graph.GetEdges() | ForEach-Object {
                (($_.Source, $_.Target | Sort-Object) -join '-') + ($null -ne $_.Weight ? ":$($_.Weight)" : '') +
                ($null -ne $_.Time ? "@$([Math]::Round($_.Time, 4))" : '') + ($_.Duration ? "+$([Math]::Round($_.Duration, 4))" : '')
            } | Sort-Object) -join ' '
    }
}

Describe 'A series' {
    It 'is read from <File> with <Options.Keys>' -ForEach @(
        @{ File = 'year-week.csv'; Rows = '0:10 7:20 14:30 21:40 28:50'; Start = '2023-12-11'; Warns = '*ISO*' }
        @{ File = 'year-week.csv'; Options = @{ WeekStart = 'Sunday' }; Rows = '0:10 7:20 14:30 21:40 28:50'; Start = '2023-12-10' }
        @{ File = "year,week,cases`n2023.0,52.0,1`n2024.0,1.0,2"; Rows = '0:1 7:2'; Start = '2023-12-25'; Warns = '*ISO*' }
        @{ File = "region,45352,45353`nA,1,2`na,3,4"; Options = @{ GroupBy = 'region' }; Rows = 'A/0:1 A/1:2 a/0:3 a/1:4'; Start = '2024-03-01'; Warns = '*look alike*' }
        @{ File = "region,2024-03-01,2024-03-02`nA,1,2`na,3,5"; Options = @{ Sum = $true }; Rows = '0:4 1:7'; Start = '2024-03-01'; Warns = '*look alike*hide a total*' }
        @{ File = 'week-as-number.csv'; Rows = '0:10 7:20 14:30 21:40 28:50'; Start = '2023-12-11'; Warns = '*ISO*' }
        @{ File = "week,cases`n51,1`n52,2`n1,3"; Rows = '0:1 1:2 2:3'; Warns = '*follow week 52*' }
        @{ File = "year,week,cases`n2024,3,1`n2024,4,2"; Rows = '0:1 1:2'; Warns = '*-WeekStart*' }
        @{ File = "year,month,day,cases`n2023,Dec,31,1`n2024,Jan,2,2"; Options = @{ Step = 1 }; Rows = '0:1 1: 2:2'; Start = '2023-12-31'; Warns = '*without a count*' }
        @{ File = "year,month,cases`n2024,1,1`n2024,2,2`n2024,3,3"; Rows = '0:1 31:2 60:3'; Start = '2024-01-01' }
        @{ File = "period,cases`n2023-12,1`n2024-01,2"; Rows = '0:1 31:2'; Start = '2023-12-01' }
        @{ File = "period,cases`nFeb 2024,1`nMar 2024,2"; Rows = '0:1 29:2'; Start = '2024-02-01' }
        @{ File = "date,cases`n2024-01-31,1`n2024-02-29,2`n2024-03-31,3"; Rows = '0:1 29:2 60:3'; Start = '2024-01-31' }
        @{ File = 'week-no-hyphen.csv'; Options = @{ TimeColumn = 'period' }; Rows = '0:10 7:20 14:30'; Start = '2024-01-01' }
        @{ File = 'mmwr-week-53.csv'; Rows = '0:10 7:20 14:30'; Start = '2014-12-21'; Warns = '*MMWR*' }
        @{ File = 'monthly.csv'; Rows = '0:10 31:20 60:30 91:40'; Start = '2024-01-01' }
        @{ File = 'daily-with-clock.csv'; Rows = '0:1 1:2 2:3 3:4'; Start = '2020-02-28' }
        @{ File = 'sparse-days.csv'; Options = @{ MissingAsZero = $true }; Rows = '0:1 1:0 2:2 3:0 4:0 5:0 6:4 7:0 8:1'; Warns = '*guessed*' }
        @{ File = 'two-digit-year.csv'; Rows = '0:1 1:2 2:4 3:3'; Start = '2020-01-29' }
        @{ File = "onset,n`n20240131,1`n20240201,2"; Rows = '0:1 1:2'; Start = '2024-01-31'; Warns = '*read as dates*' }
        @{ File = 'totals-with-gaps.csv'; Options = @{ Cumulative = $true }; Rows = '0:2 1:3 2:5 3:5 4:5 5:4 6:5 7:6 8:5'; Warns = '*spread evenly*' }
        @{ File = 'totals-with-gaps.csv'; Options = @{ Cumulative = $true; From = '2024-03-05' }; Rows = '0:5 1:4 2:5 3:6 4:5'; Warns = '*spread evenly*' }
        @{ File = 'totals-fall.csv'; Options = @{ Cumulative = $true }; Rows = '0:10 1:4 2:0 3:6'; Warns = '*falls in the total*' }
        @{ File = "day,cases`n0,10`n1,2`n2,-3`n3,6"; Rows = '0:9 1:0 2:0 3:6'; Warns = '*negative counts*' }
        @{ File = 'totals-start-late.csv'; Options = @{ Cumulative = $true }; Rows = '0: 1:10 2:15'; Warns = '*first totals*' }
        @{ File = 'totals-start-late.csv'; Options = @{ Cumulative = $true; Step = 7 }; Rows = '0: 1:25'; Warns = '*first totals*' }
        @{ File = "day,place,total`n0,A,1`n0,B,10`n1,A,3`n2,A,4`n2,B,12"; Options = @{ Cumulative = $true; Sum = $true }; Rows = '0:11 1:2 2:3' }
        @{ File = 'totals-unflagged.csv'; Options = @{ To = '2024-03-10' }; Rows = '0:1 1:4 2:9 3:16 4:25 5:36 6:49 7:64 8:81 9:100'; Warns = '*-Cumulative*' }
        @{ File = 'several-regions.csv'; Options = @{ Where = @{ region = 'north' } }; Rows = '0:5 1:6' }
        @{ File = 'several-regions.csv'; Options = @{ GroupBy = 'region' }; Rows = 'North/0:5 North/1:6 South/0:70 South/1:80' }
        @{ File = 'several-regions.csv'; Options = @{ Sum = $true }; Rows = '0:75 1:86' }
        @{ File = 'wide-dates.csv'; Options = @{ Where = @{ region = 'North' } }; Rows = '0:1 1:4 2:9'; Start = '2024-03-01' }
        @{ File = 'wide-dates.csv'; Options = @{ Sum = $true }; Rows = '0:1 1:6 2:12' }
        @{ File = "Country,Lat,1/22/20,1/23/20`nA,3.5,1,4`nB,9.1,0,2"; Options = @{ GroupBy = 'Country'; Cumulative = $true }; Rows = 'A/0:1 A/1:3 B/0:0 B/1:2'; Start = '2020-01-22' }
        @{ File = "day,North,South,Total`n0,1,2,3`n1,4,6,10"; Options = @{ CountColumn = '*th' }; Rows = 'North/0:1 North/1:4 South/0:2 South/1:6' }
        @{ File = "day,North,South,Total`n0,1,2,3`n1,4,6,10"; Options = @{ CountColumn = '*'; Sum = $true }; Rows = '0:3 1:10'; Warns = '*column Total left out*' }
        @{ File = "day,region,cases`n0,A,1`n0,B,2`n0,North,3`n0,C,4"; Options = @{ Sum = $true }; Rows = '0:10'; Warns = "*'North' may be totals*-Where*" }
        @{ File = "day,region,cases`n0,A,1`n0,B,2`n0,North,3`n0,C,4"; Options = @{ Sum = $true; Where = @{ region = 'A', 'B', 'C' } }; Rows = '0:7' }
        @{ File = "day,region,cases`n0,A,1`n0,B,2`n0,North total,4`n0,C,9"; Options = @{ Sum = $true }; Rows = '0:12'; Warns = "*'North total' left out*" }
        @{ File = "day,A,B,C,D`n0,1,2,3,9`n1,1,2,3,8`n2,1,2,3,20"; Options = @{ CountColumn = '*'; Sum = $true }; Rows = '0:15 1:14 2:26'; Warns = '*column C may be totals*' }
        @{ File = "day,North,A,B,C`n0,3,1,2,4`n1,9,4,5,1`n2,8,2,6,3"; Options = @{ CountColumn = '*'; Sum = $true }; Rows = '0:7 1:10 2:11'; Warns = '*column North left out*' }
        @{ File = "day,A,C,North,D,B`n0,1,4,3,9,2`n1,4,1,9,8,5`n2,2,3,8,1,6`n3,1,0,8,3,7`n4,3,5,4,2,1"; Options = @{ CountColumn = '*'; Sum = $true }; Rows = '0:16 1:18 2:12 3:11 4:11'; Warns = '*column North left out*' }
        @{ File = "day,region,cases`n0,World,20`n0,Rich,11`n0,A,7`n0,B,13"; Options = @{ Sum = $true }; Rows = '0:31'; Warns = '*others add up to more*' }
        @{ File = 'hxl-tags.csv'; Rows = '0:1 1:4' }
        @{ File = "date,Confirmed,`n,cases,deaths`n2024-03-01,1,0`n2024-03-02,4,1"; Rows = '0:1 1:4' }
        @{ File = 'two-header-rows.csv'; Options = @{ LineList = $true; TimeColumn = 'symptoms.onsetDate' }; Rows = '0:1 1:1'; Start = '2020-09-13'; Warns = '*title rows*' }
        @{ File = 'suppressed-count.csv'; Rows = '0: 1:7'; Warns = "*'<5'*: 1*" }
        @{ File = "day,cases`n0,999`n1,2"; Options = @{ MissingValue = 999 }; Rows = '0: 1:2'; Warns = '*without a count: 1*' }
        @{ File = 'bad-date-cell.csv'; Options = @{ LineList = $true }; Rows = '0:1 1:1'; Warns = '*without a time dropped: 1*' }
        @{ File = 'zoned-midnight.csv'; Options = @{ LineList = $true }; Rows = '0:1 1:2'; Start = '2024-03-01' }
        @{ File = 'stray-year.csv'; Options = @{ LineList = $true; From = '2024-01-01'; To = [datetime] '2024-12-31' }; Rows = '0:1 1:1'; Warns = '*left out: 2*' }
        @{ File = 'bad-date-cell.csv'; Options = @{ LineList = $true; WeekStart = 'Saturday' }; Rows = '0:1 7:1'; Start = '2024-02-24'; Warns = '*dropped*' }
        @{ File = 'half-converted-dates.xlsx'; Options = @{ LineList = $true }; Rows = '0:1 1:1 2:1 3:1 4:1'; Start = '2024-03-10'; Warns = '*swapped*' }
        @{ File = 'dates-1904.xlsx'; Rows = '0:1 1:2'; Start = '2024-01-31' }
    ) {
        $Options ??= @{}
        $read = Import-EpiIncidence (Get-Source $File) @Options -WarningVariable warnings
        $read | Format-Series | Should -Be $Rows
        if ($Start) { $read[0].Date | Should -Be ([datetime] $Start) }
        "$warnings" | Should -BeLike "$Warns"
    }

    It 'keeps all 40 cases of <_> with any step' -ForEach 'totals-with-gaps.csv', 'totals-twice-weekly.csv' {
        foreach ($step in @{}, @{ Step = 1 }, @{ Step = 2 }, @{ Step = 3.5 }, @{ Step = 7 }, @{ Step = 30 }, @{ WeekStart = 'Monday' }) {
            (Import-EpiIncidence "$inputs/$_" -Cumulative @step | Measure-Object Count -Sum).Sum | Should -Be 40
        }
    }

    It 'warns of dates far from the rest' {
        $null = Import-EpiIncidence "$inputs/stray-year.csv" -LineList -Step 365 -WarningVariable warnings
        "$warnings" | Should -BeLike '*-From and -To*1900-01-01, 2204-03-03*'
    }

    It 'is refused where there are several, with remedies that each work as written' {
        $refusal = { Import-EpiIncidence "$inputs/several-regions.csv" } | Should -Throw -PassThru
        $remedies = [regex]::Matches($refusal.Exception.Message, "-Where @\{.*?\}|-GroupBy '\w+'|-Sum").Value
        $remedies | ForEach-Object { Invoke-Expression "Import-EpiIncidence '$inputs/several-regions.csv' $_" | Format-Series } |
            Should -Be '0:5 1:6', 'North/0:5 North/1:6 South/0:70 South/1:80', '0:75 1:86'
        { Import-EpiIncidence "$inputs/several-regions.csv" -Where @{ region = 'North', 'Suoth' } } | Should -Throw "*no 'Suoth'*North, South*"
    }

    It 'comes from Germany''s table by region and age, whose totals are not counted twice' {
        $file = Get-RealData IfSG_Influenzafaelle.tsv.gz
        $country = Import-EpiIncidence $file -Where @{ Region = 'Deutschland'; Altersgruppe = '00+' }
        $country.Count, ($country | Measure-Object Count -Sum).Sum | Should -Be 338, 1368191
        Import-EpiIncidence $file -Where @{ Altersgruppe = '00+' } -GroupBy Region | Group-Object Series | Should -HaveCount 17
        $sum = (Import-EpiIncidence $file -Sum -WarningVariable warnings | Measure-Object Count -Sum).Sum
        [Math]::Abs($sum / 1368191 - 1) | Should -BeLessThan 0.001
        "$warnings" | Should -BeLike "*'Deutschland' left out*'00+' left out*"
    }

    It 'comes for each district from Sierra Leone''s line list' {
        $weeks = Import-EpiIncidence (Get-RealData ebola_sierraleone_2014.csv.gz) -LineList -TimeColumn date_of_onset -Step 7 -GroupBy district
        $weeks | Group-Object Series | Should -HaveCount 14
        ($weeks | Measure-Object Count -Sum).Sum | Should -Be 11903
    }
}

Describe 'A graph' {
    It 'is read from <File> with <Options.Keys>' -ForEach @(
        @{ File = 'compact-onset.csv'; Options = @{ DetectionTimeColumn = 'onset' }; People = 3; Links = 'A-B B-C'; Times = 0, 1, 2; Warns = '*read as dates*' }
        @{ File = 'serial-onset.csv'; Options = @{ DetectionTimeColumn = 'onset' }; People = 2; Links = 'A-B'; Start = '2024-03-02'; Warns = '*read as dates*' }
        @{ File = 'unknown-infector.csv'; People = 6; Links = 'A-B'; Warns = "*'unknown' read as not known: 3*" }
        @{ File = "id,infector,day`n1,0,0`n2,1,3"; Options = @{ MissingValue = @{ infector = 0 }; DetectionTimeColumn = 'day' }; People = 2; Links = '1-2'; Times = 0, 3 }
        @{ File = 'two-infectors.csv'; People = 4; Links = '1-3 1-4 2-3 2-4'; Warns = '*several possible*: 2*' }
        @{ File = 'row-number-id.csv'; People = 3; Links = 'K7-K8 K8-K9'; Warns = '*case_id*' }
        @{ File = 'patient-id.csv'; People = 2; Links = '1-2'; Warns = '*patient_id*' }
        @{ File = 'source-is-not-a-person.csv'; Options = @{ DetectionTimeColumn = 'onset' }; People = 4; Links = ''; Warns = '*no ids: source*' }
        @{ File = 'merged-cells.xlsx'; People = 5; Links = 'A-B A-C A-D B-E'; Warns = '*merged cells*: 2*' }
        @{ File = 'merged-infector.xlsx'; People = 4; Links = 'A-B A-C A-D'; Warns = '*merged cells*' }
        @{ File = 'error-cell.xlsx'; People = 3; Links = 'A-C'; Warns = '*#REF!*: 1*' }
        @{ File = 'notes-sheet-first.xlsx'; Options = @{ DetectionTimeColumn = 'onset' }; People = 2; Links = 'A-B'; Warns = '*sheets not read*' }
        @{ File = 'clock-duration.xlsx'; People = 3; Links = 'a-b@0+0.0104 b-c@0.125+0.0208' }
        @{ File = 'zero-weights.csv'; People = 4; Links = 'A-B:1 B-C:0 C-D:0'; Warns = '*-DropZeroWeight*: 2*' }
        @{ File = 'zero-weights.csv'; Options = @{ DropZeroWeight = $true }; People = 4; Links = 'A-B:1'; Warns = '*dropped: 2*' }
        @{ File = 'networkx-default.edgelist'; People = 3; Links = '0-1:4 1-2:5' }
        @{ File = 'open-ended-spells.csv'; People = 4; Links = '1-2@0+1 2-3@1+4 3-4@3+2'; Warns = '*without a start or an end*: 1*' }
        @{
            File = 'open-ended-spells.csv'; Options = @{ SourceColumn = 'tail'; TargetColumn = 'head'; TimeColumn = 'onset'; EndColumn = 'terminus' }
            People = 4; Links = '1-2@0+1 2-3@1+4 3-4@3+2'; Warns = '*without a start or an end*: 1*'
        }
        @{ File = 'two-mode-matrix.net'; People = 5; Links = 'p-x p-z q-y q-z' }
        @{ File = 'out.dynamic'; People = 3; Links = '1-2@0+100 2-3@50+50'; Warns = '*without a start or an end*' }
        @{ File = 'zone.gexf'; People = 3; Links = 'a-b@0.25 b-c@0' }
        @{ File = 'intervals.gexf'; People = 3; Links = 'a-b@0+1 a-b@3+1' }
        @{ File = 'one-percent.mtx'; People = 4; Links = '1-2 2-3' }
        @{ File = 'node-link.json'; People = 3; Links = '0-1 1-2' }
        @{ File = "1 2 7.5`n2 3 9"; Options = @{ SourceColumn = 1 }; People = 3; Links = '1-2 2-3'; Warns = '*not read: Column3*' }
        @{ File = "from,to,kind`na,b,home`nb,c,work"; Options = @{ Where = @{ kind = 'work' } }; People = 2; Links = 'b-c'; Warns = '*not read: kind*' }
        @{ File = 'compact-onset.csv'; Options = @{ DetectionTimeColumn = 'onset'; TimeOrigin = '25/12/2023' }; People = 3; Links = 'A-B B-C'; Times = 36, 37, 38; Warns = '*dates*' }
    ) {
        $Options ??= @{}
        $graph = Import-ContactGraph (Get-Source $File) @Options -WarningVariable warnings
        $graph.NodeCount, (Format-Links $graph) | Should -Be $People, $Links
        if ($Times) { ($graph | Get-ContactNode).DetectionTime | Should -Be $Times }
        if ($Start) { $graph.StartDate | Should -Be ([datetime] $Start) }
        "$warnings" | Should -BeLike "$Warns"
    }

    It 'is read from <_>' -ForEach 'one-file.zip', 'old.xls' { (Import-ContactGraph "$inputs/$_").EdgeCount | Should -BeGreaterThan 0 }

    It 'is refused from <File>, which is named for what it is' -ForEach @(
        @{ File = 'series-as-graph.csv'; Is = 'series of counts*Import-EpiIncidence' }, @{ File = 'one-id-column.csv'; Is = 'one column of ids' }
        @{ File = 'age-matrix.csv'; Is = 'matrix of rates' }, @{ File = 'edges.txt.bz2'; Is = 'bzip2' }, @{ File = 'sheet.ods'; Is = 'OpenDocument' }
        @{ File = "PAR1`0`0`n"; Is = 'Parquet' }
    ) {
        { Import-ContactGraph (Get-Source $File) } | Should -Throw "*$Is*"
    }
}

Describe 'Piped rows' {
    It 'give what their file gives' {
        Import-Csv "$inputs/several-regions.csv" | Where-Object region -EQ North | Import-EpiIncidence | Format-Series | Should -Be '0:5 1:6'
        Import-Csv "$inputs/wide-dates.csv" | Import-EpiIncidence -Where @{ region = 'North' } | Format-Series | Should -Be '0:1 1:4 2:9'
        Format-Links (Import-Csv "$inputs/two-infectors.csv" | Import-ContactGraph) | Should -Be '1-3 1-4 2-3 2-4'
        $graph = @{ from = 'a'; to = 'b' } | Import-ContactGraph -NodeData @{ id = 'c'; age = 3 }, @{ id = 'a'; age = 4 }
        ($graph | Get-ContactNode).age | Should -Be 3, 4, $null
    }

    It 'may come from a database, with its types and its nulls, in any culture' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('reported', [datetime]), $table.Columns.Add('n', [double])
        $null = $table.Rows.Add([datetime] '2024-03-01', 1.5), $table.Rows.Add([datetime] '2024-03-02', [DBNull]::Value), $table.Rows.Add([datetime] '2024-03-03', 2)
        (Use-Culture de-DE { $table | Import-EpiIncidence }) | Format-Series | Should -Be '0:1.5 1: 2:2'
    }

    It 'leave piped files and their names as they were' {
        foreach ($file in "$inputs/hxl-tags.csv", (Get-Item "$inputs/hxl-tags.csv"), (Resolve-Path "$inputs/hxl-tags.csv"), "$inputs/hxl-t*") {
            $file | Import-EpiIncidence | Format-Series | Should -Be '0:1 1:4'
        }
    }
}
