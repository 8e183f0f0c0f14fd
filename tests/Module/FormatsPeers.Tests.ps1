BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $WarningPreference = 'SilentlyContinue'
    $python = '/usr/bin/python3'
    $hasPython = (Test-Path $python) -and (& $python -c 'import networkx, igraph; print(1)' 2> $null)

    'id,age,load,ill,seen,note', '007,34,1e-7,TRUE,2024-03-01,"a ""b"" & <c>"', 'Ann Lee,7,2,FALSE,,', '"x,y",,,,,', 'alone,,,,,' |
        Set-Content "$TestDrive/people.csv"
    'from,to,weight', '007,Ann Lee,1.5', 'Ann Lee,"x,y",1e-7' | Set-Content "$TestDrive/static.csv"
    'from,to,time,duration', '007,Ann Lee,2024-03-01T10:00,0.5', '007,Ann Lee,2024-03-03T10:00,1' | Set-Content "$TestDrive/timed.csv"
    foreach ($name in 'static', 'timed') {
        $graph = Import-ContactGraph "$TestDrive/$name.csv" -NodePath "$TestDrive/people.csv"
        'csv', 'graphml', 'gml', 'gexf', 'net', 'dot' | ForEach-Object { $graph | Export-ContactGraph "$TestDrive/out-$name.$_" }
    }
}

Describe 'Other programs read what is exported' {
    It '<_>' -ForEach 'networkx graphml', 'networkx gml', 'networkx gexf', 'networkx net', 'networkx csv', 'igraph graphml', 'igraph gml', 'igraph net' {
        if (-not $hasPython) { Skip-Test "it needs python3-networkx and python3-igraph for $python" }
        $library, $ending = $_.Split()
        $static, $timed = & $python "$PSScriptRoot/FormatsPeers.py" $library "$TestDrive/out-static.$ending" "$TestDrive/out-timed.$ending" |
            ConvertFrom-Json -AsHashtable
        $static.edges | ForEach-Object { $_[0], $_[1], $_[2].weight } | Should -Be '007', 'Ann Lee', 1.5, 'Ann Lee', 'x,y', 1e-7
        $static.nodes.Count | Should -Be ($ending -eq 'csv' ? 3 : 4)
        if ($ending -notin 'csv', 'net') {
            $person = $static.nodes['007']
            $person.age, $person.load, [bool] $person.ill, $person.seen, $person.note | Should -Be 34, 1e-7, $true, '2024-03-01', 'a "b" & <c>'
            $spells = $ending -eq 'gexf' ? $timed.edges[0][2].spells : $timed.edges.ForEach({ , ($_[2].time, ($_[2].time + $_[2].duration)) })
            $spells | ForEach-Object { $_ } | Should -Be 0, 0.5, 2, 3
        }
    }

    It 'Graphviz dot' {
        $graph = & (Get-TestTool dot) -Tdot_json "$TestDrive/out-static.dot" | ConvertFrom-Json
        $graph.objects.name | Should -Be '007', 'Ann Lee', 'x,y', 'alone'
        $graph.objects[0].note | Should -Be 'a "b" & <c>'
        [double[]] $graph.edges.weight | Should -Be 1.5, 1e-7
    }
}
