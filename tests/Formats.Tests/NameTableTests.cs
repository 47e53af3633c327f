using System.Text;

namespace BinaryIlp.Formats.Tests;

public class NameTableTests
{
    [Fact]
    public void It_numbers_names_as_a_dictionary_does() => Seeded.ForAll(200, random => Compare(random, random.Next(1, 400)));

    // So many names that some share all 32 bits of their hash.
    [Fact]
    public void It_tells_colliding_names_apart() => Compare(new(1), 400_000);

    private static void Compare(Random random, int count)
    {
        var table = new NameTable();
        var expected = new Dictionary<string, int>();
        var numbers = new int[NameTable.BatchSize];
        for (int done = 0; done < count; done += numbers.Length)
        {
            string[] names = [.. numbers.Select(_ => new string('n', random.Next(3) * 7) + random.Next(count))];
            int end = 0;
            table.GetOrAdd(
                Encoding.ASCII.GetBytes(string.Concat(names)), [.. names.Select(name => end..(end += name.Length))], numbers);
            Assert.True(numbers.SequenceEqual(
                names.Select(name => expected.TryAdd(name, expected.Count) ? expected.Count - 1 : expected[name])));
        }
        Assert.DoesNotContain(expected, entry => table.Find(Encoding.ASCII.GetBytes(entry.Key)) != entry.Value
            || table.Text(entry.Value) != entry.Key);
        Assert.Equal((-1, expected.Count), (table.Find("absent"u8), table.GetOrAdd([])));
    }
}
