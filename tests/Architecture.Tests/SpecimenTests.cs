namespace BinaryIlp.Architecture.Tests;

/// <summary>The check must be able to fail. The folder Specimen has one of each fault.</summary>
public class SpecimenTests
{
    private static readonly Project Specimen = new(Path.Combine(Repository.Root, "tests", "Architecture.Tests", "Specimen"),
        "BinaryIlp.Architecture.Tests.Specimen", typeof(SpecimenTests).Assembly);

    private static readonly List<string> Upward = Specimen.Faults(["Low", "High", "Plugins/First", "Plugins/Second"]);

    [Theory]
    [InlineData("InBody")]
    [InlineData("InLambda")]
    [InlineData("InIterator")]
    [InlineData("InAsyncLambda")]
    [InlineData("AsTypeArgument")]
    [InlineData("AsMethodArgument")]
    [InlineData("AsConstraint")]
    [InlineData("AsMethodConstraint")]
    [InlineData("ToGenericType")]
    [InlineData("ToNestedType")]
    [InlineData("InTypeTest")]
    [InlineData("ToPublicType")]
    [InlineData("Target.Size")]
    [InlineData("Colour.Green")]
    public void An_upward_reference_fails(string offender) => Assert.Contains(Upward, fault => fault.Contains(offender));

    [Fact]
    public void The_right_order_passes() => Assert.Empty(Specimen.Faults(["High", "Low Plugins/First", "Plugins/Second"]));

    [Fact]
    public void Only_offenders_are_named() =>
        Assert.DoesNotContain(Upward, fault => fault.Contains("Innocent") || fault.Contains("Colour.Red"));

    [Theory]
    [InlineData("Plugins/*")]
    [InlineData("Plugins/First Plugins/Second")]
    public void Folders_on_one_floor_may_not_know_each_other(string floor) =>
        Assert.Contains("SecondPlugin in Plugins/Second", Assert.Single(Specimen.Faults(["High", "Low", floor])));

    [Fact]
    public void The_table_must_list_exactly_the_folders_that_exist() =>
        Assert.Equal(["the folder Low is on no floor", "there is no folder Gone"],
            Specimen.Faults(["High", "Gone", "Plugins/*"]));

    [Fact]
    public void A_namespace_must_be_its_folder_unless_it_is_public() =>
        Assert.StartsWith("Plugins/Second/SecondPlugin.cs must", Assert.Single(Specimen.MisnamedFiles()));
}
