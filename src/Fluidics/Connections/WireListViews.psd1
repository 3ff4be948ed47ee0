# Format-List would show bytes as {11, 4, 14, 1...}. A type's first view is its default, so this file's name sorts after Views.psd1.
@{
    'Fluidics.Lines.TraceEntry' = @{ List = 'Time', 'Timestamp', 'Device', 'Port', 'Direction', @{ Label = 'Bytes'; Script = '$_.Bytes.ToString()' }, 'Text' }
}
