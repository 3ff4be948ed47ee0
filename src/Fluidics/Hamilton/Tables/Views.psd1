@{
    'Fluidics.Hamilton.MvpSwitchSetting'         = 'Switch', 'Setting', 'Meaning'
    'Fluidics.Hamilton.MvpChemicalCompatibility' = 'Solvent:26', 'Ptfe:15', 'Ctfe:15', 'Ceramic:15'
}
