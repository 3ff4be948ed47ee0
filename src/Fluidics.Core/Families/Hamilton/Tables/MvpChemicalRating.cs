namespace Fluidics.Hamilton;

/// <summary>How a material stands up to a solvent (manual appendix H). A greater value is a better one.</summary>
public enum MvpChemicalRating
{
    /// <summary>The manual's 0.</summary>
    NoData,

    /// <summary>D: a severe effect.</summary>
    NotRecommended,

    /// <summary>C: a moderate effect.</summary>
    Fair,

    /// <summary>B-C.</summary>
    FairToGood,

    /// <summary>B: a minor effect.</summary>
    Good,

    /// <summary>A-B.</summary>
    GoodToExcellent,

    /// <summary>A: no effect.</summary>
    Excellent,
}
