BeforeDiscovery {
    $cmdlets = Get-Command -Module Fluidics | ForEach-Object { @{ Name = $_.Name } }
    $topics = Get-ChildItem -LiteralPath (Get-RepositoryPath docs/about) | ForEach-Object { @{ Name = $_.BaseName } }
}

BeforeAll {
    # A quick build leaves the help out.
    if (Test-Sdk) {
        & (Get-RepositoryPath .build/Support/Build-Help.ps1) -Destination (Get-RepositoryPath out/Fluidics)
    }
    $markdown = '(?m)```|`[\w$-][^`\n]*`|\*\*\w|\]\(|\{\{|^\s*#{2,} |\| -{3}'
    function Get-Text($Paragraphs) { ($Paragraphs.Text -join ' ').Trim() }
}

Describe 'Get-Help' {
    It 'describes <Name> and agrees with it' -ForEach $cmdlets {
        $command = Get-Command $Name
        $help = Get-Help $Name -Full
        Get-Text $help.description | Should -Not -BeNullOrEmpty -Because 'it needs a page with a description'
        $help.Synopsis | Should -Match '^[A-Z].*\.$'
        $help | Out-String -Width 80 | Should -Not -Match $markdown
        @($help.examples.example | Where-Object code -Match $Name).Count | Should -BeGreaterThan 0
        @($help.syntax.syntaxItem).Count | Should -Be $command.ParameterSets.Count
        $help.parameters.parameter | Where-Object { -not (Get-Text $_.description) } | ForEach-Object name | Should -BeNullOrEmpty

        $documented = $help.parameters.parameter | ForEach-Object { "$($_.name) $($_.type.name) $($_.required) $($_.position) $($_.pipelineInput -ne 'False')" }
        $real = foreach ($parameter in $command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
            $uses = @($parameter.ParameterSets.Values)
            $type = @([Nullable]::GetUnderlyingType($parameter.ParameterType), $parameter.ParameterType) -ne $null
            $position = (@($uses.Position) -ge 0) + 'named'
            "$($parameter.Name) $($type[0].FullName) $($uses.IsMandatory -notcontains $false) $($position[0]) $([bool] ($uses | Where-Object { $_.ValueFromPipeline -or $_.ValueFromPipelineByPropertyName }))"
        }
        $documented | Sort-Object | Should -Be ($real | Sort-Object)
    }

    It 'shows <Name> as plain text within 80 columns' -ForEach $topics {
        $topic = Get-Help $Name | Where-Object Name -EQ $Name | Select-Object -First 1
        $topic.Synopsis | Should -Match '^\s*[A-Z].*\.$'
        "$topic" | Should -Not -Match $markdown
        "$topic" -split '\r?\n' | Where-Object Length -GE 80 | Should -BeNullOrEmpty
    }

    It 'explains every error id' {
        $topic = "$(Get-Help about_Fluidics_Errors)"
        [enum]::GetNames([Fluidics.FluidError]) | Where-Object { $topic -notmatch "- ${_}:" } | Should -BeNullOrEmpty
    }
}

Describe 'The pages' {
    BeforeAll {
        $tool = Get-RepositoryPath .build/Support/Invoke-HelpTool.ps1
        $dll = Get-RepositoryPath out/Fluidics/Core/Fluidics.dll
        $folder = Get-RepositoryPath docs/cmdlets
    }

    It 'are as the Help task would write them' {
        Assert-Peer dotnet
        & $tool stale $dll $folder | Should -BeNullOrEmpty -Because './build.ps1 Help refreshes them'
    }

    It 'are each about a cmdlet that exists' {
        (Get-ChildItem -LiteralPath $folder -Filter '*-*.md').BaseName | Sort-Object | Should -Be ((Get-Command -Module Fluidics).Name | Sort-Object)
    }

    It 'keep their prose through a refresh, which touches only those asked for' {
        Assert-Peer dotnet
        $prose = "Some *prose*.`n`n| A | B |`n| --- | --- |`n| 1 | 2 |`n`n- one`n  more`n- two"
        Set-Content "$TestDrive/Get-FluidTrace.md" "# Get-FluidTrace`n## DESCRIPTION`n$prose`n## PARAMETERS`n### -Last`nHow many.`n### -Gone`nOld."
        Set-Content "$TestDrive/Get-FluidStatus.md" '# Get-FluidStatus'

        & $tool refresh $dll $TestDrive Get-FluidTrace | Out-Null

        $page = Get-Content "$TestDrive/Get-FluidTrace.md" -Raw
        $page | Should -Match ([regex]::Escape("## DESCRIPTION`n`n$prose`n`n## EXAMPLES"))
        $page | Should -Match '### -Last\n\nHow many\.\n\n```yaml\nType: '
        $page | Should -Match '## SYNOPSIS\n\n\{\{'
        $page | Should -Not -Match 'Gone'
        Get-Content "$TestDrive/Get-FluidStatus.md" | Should -Be '# Get-FluidStatus'
        & $tool stale $dll $TestDrive | Should -Contain Get-FluidStatus.md
    }

    It 'link only to files and headings that exist' {
        $pages = @(Get-ChildItem -LiteralPath (Get-RepositoryPath) -Filter *.md) + (Get-ChildItem -LiteralPath (Get-RepositoryPath docs) -Filter *.md -Recurse)
        $broken = foreach ($page in $pages) {
            $prose = [IO.File]::ReadAllText($page.FullName) -replace '(?ms)^ *```.*?^ *```' -replace '`[^`\n]*`', 'code'
            foreach ($link in [regex]::Matches($prose, '\]\((?!\w+:)([^)#]*)#?([^)]*)\)')) {
                $file, $anchor = $link.Groups[1].Value, $link.Groups[2].Value
                $target = if ($file) { Join-Path $page.DirectoryName $file } else { $page.FullName }
                $isThere = Test-Path -LiteralPath $target
                if ($isThere -and $anchor) { $isThere = $anchor -in ([IO.File]::ReadAllLines($target) -match '^#+ ' -replace '^#+ |[^\w -]' -replace ' ', '-') }
                if (-not $isThere) { "$($page.Name) $link" }
            }
        }
        $broken -join "`n" | Should -BeNullOrEmpty
    }

    It 'name only cmdlets that exist' {
        $known = (Get-Command -Module Fluidics).Name
        Get-ChildItem -LiteralPath (Get-RepositoryPath docs), (Get-RepositoryPath src) -Recurse -File | Where-Object Extension -In '.md', '.cs' |
            Select-String "\b($((Get-Verb).Verb -join '|'))-(Fluid|ValveHub|ControlCenter|Sequencer|Elveflow|Mvp|Ampv|Xavitech)\w*(?![\w*])" -AllMatches -CaseSensitive |
            ForEach-Object { $place = $_.Filename; $_.Matches.Value | Where-Object { $_ -notin $known } | ForEach-Object { "$place $_" } } |
            Should -BeNullOrEmpty
    }
}
