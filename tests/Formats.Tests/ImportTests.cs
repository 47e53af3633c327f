using System.Text;

namespace BinaryIlp.Formats.Tests;

public class ImportTests
{
    [Fact]
    public void A_file_becomes_a_model_that_can_be_extended()
    {
        var imported = ImportedModel.Read(new MemoryStream(Encoding.UTF8.GetBytes(Samples.Lp)));
        Result result = imported.Model.Solve();
        Assert.Equal(
            (375, 2, 3), ((int)result.Objective, imported.ObjectiveDecimalPlaces, (int)result.ValueOf(imported.Variables["n"])));
        imported.Model.Add(imported.Variables["n"] <= 2);
        Assert.Equal(275, (int)imported.Model.Solve().Objective);
    }

    [Fact]
    public void Bad_input_is_a_located_format_exception() => Assert.StartsWith(
        "mine.opb:1:7: ", Assert.ThrowsAny<FormatException>(
            () => ImportedModel.Read(new MemoryStream("+1 x1 ?"u8.ToArray()), "mine.opb")).Message);
}
