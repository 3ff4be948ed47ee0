# Format-List would show bytes as {0, 0, 0, 0...}. A type's first view is its default, so this file's name sorts after Views.psd1.
@{
    'Fluidics.Xavitech.XavitechExchange' = @{
        List = 'Device', @{ Label = 'Request'; Script = '$_.Request.ToString()' }, @{ Label = 'Reply'; Script = '$_.Reply.ToString()' }, @{ Label = 'Data'; Script = '$_.Data.ToString()' }
    }
}
