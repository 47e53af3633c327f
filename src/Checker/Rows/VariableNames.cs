namespace BinaryIlp.Checker.Rows;

/// <summary>Numbers variables as they first appear. A literal is twice its variable, plus one if negated.</summary>
internal sealed class VariableNames
{
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> variables = NameComparer.NewTable();

    // Most names are x1, x2 and so on. This holds their variables plus one, to spare the hashing.
    private int[] numbered = [];

    public int Count => variables.Dictionary.Count;

    /// <summary>The variable of this name, or −1.</summary>
    public int Find(ReadOnlySpan<byte> name)
    {
        int number = NumberAfterX(name);
        int variable = (uint)number < (uint)numbered.Length ? numbered[number] - 1 : -1;
        return variable >= 0 || variables.TryGetValue(name, out variable) ? variable : -1;
    }

    public int Add(ReadOnlySpan<byte> name)
    {
        int variable = Count, number = NumberAfterX(name);
        variables[name] = variable;
        if (number >= 0)
        {
            Arrays.Reserve(ref numbered, number + 1);
            numbered[number] = variable + 1;
        }
        return variable;
    }

    private static int NumberAfterX(ReadOnlySpan<byte> name)
    {
        if (name.Length is < 2 or > 8 || name[0] != 'x' || name[1] == '0')
            return -1;
        int number = 0;
        foreach (byte digit in name[1..])
        {
            if ((uint)(digit - '0') > 9)
                return -1;
            number = (number * 10) + (digit - '0');
        }
        return number;
    }
}
