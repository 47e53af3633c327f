using System.Text;
using static BinaryIlp.Formats.Tests.Models;

namespace BinaryIlp.Formats.Tests;

public class DamageTests
{
    private static readonly string[] Texts = [.. Samples.All.SelectMany(s => new[] { s.Text, Write(Read(s.Text), "opb") })];

    [Fact]
    public void A_mutated_file_gives_a_located_error_or_a_model_that_can_be_written() => Seeded.ForAll(12_000, random =>
    {
        if (Mutations.TryRead(
            Mutations.Apply(random, Texts[random.Next(Texts.Length)])) is not { Problem.VariableCount: < 1000 } file)
            return;
        ModelFile copy = Read(Write(file, "opb"));
        Assert.Equal(Dump(file.Problem), Dump(copy.Problem));
        Assert.Equal(Names(file), Names(copy));
    });

    [Fact]
    public void No_truncation_of_a_file_that_states_its_end_passes_for_a_shorter_model()
    {
        foreach (string text in Texts.Where(text => text != Samples.Wbo))
        {
            // Before its header is whole, an OPB file has not said how long it is.
            for (int length = text[0] == '*' ? text.IndexOf('\n') : 0; length < text.TrimEnd().Length; length++)
            {
                ModelFile file = Mutations.TryRead(Encoding.UTF8.GetBytes(text[..length]));
                Assert.True(file is null || file.Warnings.Any(warning => warning.Contains("cut short")), text[..length]);
            }
        }
    }

    [Fact]
    public void Every_truncation_gives_a_model_or_a_located_error()
    {
        int models = Texts.Sum(text =>
            Enumerable.Range(0, text.Length + 1).Count(
                length => Mutations.TryRead(Encoding.UTF8.GetBytes(text[..length])) is not null));
        Assert.InRange(models, Texts.Length, Texts.Sum(text => text.Length) / 4);
    }
}
