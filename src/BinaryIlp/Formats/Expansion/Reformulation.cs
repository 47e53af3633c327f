using System.Runtime.InteropServices;
using BinaryIlp.Formats.Mip;
using BinaryIlp.Formats.Text;

namespace BinaryIlp.Formats.Expansion;

/// <summary>A model on its way to bounded integers and linear rows, and what the steps have to tell each other.</summary>
internal sealed record Reformulation(MipModel Model, Scanner Scanner)
{
    private const int NamesInRemark = 3;

    /// <summary>Added binaries. Each is true just when false would violate one of the rows from FirstRow up to EndRow.</summary>
    public List<(int Variable, int FirstRow, int EndRow)> Switches { get; } = [];

    /// <summary>Lists of conditions of which one at least holds.</summary>
    public List<Condition[]> Choices { get; } = [];

    /// <summary>The continuous variables that were eliminated. Each equals the terms and the constant of a row.</summary>
    public Dictionary<int, int> DefiningRows { get; } = [];

    public List<string> Remarks { get; } = [];

    /// <summary>Whether the bounds leave too many values for bits.</summary>
    public static bool IsOpen(MipVariable variable) =>
        variable is not { Lower: { } lower, Upper: { } upper } || !Limits.HoldsRange(lower.Ceiling(), upper.Floor(), 1);

    /// <summary>The terms with each variable once, in the order of their first occurrence.</summary>
    public static List<MipTerm> Merge(IEnumerable<MipTerm> terms)
    {
        List<MipTerm> merged = [];
        Dictionary<int, int> places = [];
        foreach (MipTerm term in terms)
        {
            if (places.TryAdd(term.Variable, merged.Count))
            {
                merged.Add(term);
                continue;
            }
            ref MipTerm earlier = ref CollectionsMarshal.AsSpan(merged)[places[term.Variable]];
            earlier = term with { Coefficient = earlier.Coefficient + term.Coefficient };
        }
        merged.RemoveAll(term => term.Coefficient.Sign == 0);
        return merged;
    }

    public InputException Refusal(int variable, string cause) =>
        Scanner.Error(Model.Variables[variable].Place, $"{Model.Quote(variable)} {cause}");

    public void Remark(List<int> variables, string fact)
    {
        string others = variables.Count > NamesInRemark ? $" and {variables.Count - NamesInRemark} more" : "";
        if (variables.Count > 0)
            Remarks.Add($"{string.Join(", ", variables.Take(NamesInRemark).Select(Model.Quote))}{others}: {fact}");
    }

    public void RefuseContinuousFactors()
    {
        foreach ((int left, int right) in Model.Variables.Select(variable => variable.Factors).OfType<(int, int)>())
        {
            int doubtful = Model.Variables[left].IsContinuous ? left : right;
            if (Model.Variables[doubtful].IsContinuous)
                throw Refusal(doubtful, "is continuous; a quadratic term must be over integers");
        }
    }

    /// <summary>Puts all that the declarations say into the bounds, and merges repeated terms.</summary>
    public void SettleDeclarations()
    {
        foreach (MipVariable variable in Model.Variables)
        {
            if (variable.IsBinary)
                (variable.Lower, variable.Upper) = (Rational.Max(variable.Lower ?? 0, 0), Rational.Min(variable.Upper ?? 1, 1));
            if (!IsOpen(variable))
                continue;
            variable.Lower = variable.Lower <= -MipModel.Infinity ? null : variable.Lower;
            variable.Upper = variable.Upper >= MipModel.Infinity ? null : variable.Upper;
        }
        for (int row = MipModel.ObjectiveRow; row < Model.Rows.Count; row++)
            Model.Row(row).Terms = Merge(Model.Terms(row));
    }
}
