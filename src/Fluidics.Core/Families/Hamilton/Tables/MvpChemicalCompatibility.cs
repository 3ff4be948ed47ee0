namespace Fluidics.Hamilton;

/// <summary>How the wetted materials of MVP/4 valves stand up to one solvent at room temperature.</summary>
public sealed class MvpChemicalCompatibility
{
    private const string Concentrated = " (conc)";

    internal MvpChemicalCompatibility(
        string solvent,
        MvpChemicalRating ptfe,
        MvpChemicalRating ctfe,
        MvpChemicalRating ceramic,
        params string[] otherNames
    )
    {
        (Solvent, Ptfe, Ctfe, Ceramic) = (solvent, ptfe, ctfe, ceramic);
        Names = [solvent, solvent.Replace(Concentrated, ""), .. otherNames];
    }

    /// <summary>The name as the manual spells it.</summary>
    public string Solvent { get; }

    public MvpChemicalRating Ptfe { get; }

    public MvpChemicalRating Ctfe { get; }

    public MvpChemicalRating Ceramic { get; }

    /// <summary>Every name that finds this row. A plain name also finds the concentrated form.</summary>
    internal IReadOnlyList<string> Names { get; }

    public override string ToString() => Solvent;
}
