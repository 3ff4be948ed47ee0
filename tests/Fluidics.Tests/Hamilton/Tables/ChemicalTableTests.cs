using Fluidics.Hamilton;
using static Fluidics.Hamilton.MvpChemicalRating;

namespace Fluidics.Tests.Hamilton;

public class ChemicalTableTests
{
    [Theory]
    [InlineData("Acetaldehyde", Excellent, Excellent, NoData)]
    [InlineData("Benzene", Excellent, FairToGood, Excellent)]
    [InlineData("Ethyl ether", Excellent, GoodToExcellent, NoData)]
    [InlineData("Hydrochloric acid (conc)", Excellent, Excellent, Fair)]
    [InlineData("Naptha", Good, Excellent, NoData)]
    [InlineData("Tanning extracts", NoData, NoData, NoData)]
    [InlineData("Xylene", Excellent, FairToGood, Excellent)]
    public void A_row_is_as_in_table_H_1(
        string solvent,
        MvpChemicalRating ptfe,
        MvpChemicalRating ctfe,
        MvpChemicalRating ceramic
    )
    {
        var row = Assert.Single(ChemicalTable.Rows, row => row.Solvent == solvent);
        Assert.Equal((ptfe, ctfe, ceramic), (row.Ptfe, row.Ctfe, row.Ceramic));
    }

    [Fact]
    public void It_has_each_of_the_70_solvents_once() =>
        Assert.Equal(70, ChemicalTable.Rows.DistinctBy(row => row.Solvent).Count());

    [Fact]
    public void A_plain_name_also_finds_the_concentrated_form() =>
        Assert.Equal(
            ["Nitric acid", "Nitric acid (conc)"],
            ChemicalTable.Rows.Where(row => row.Names.Contains("Nitric acid")).Select(row => row.Solvent)
        );
}
