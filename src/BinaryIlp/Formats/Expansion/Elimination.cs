using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Expansion;

/// <summary>
/// Solves equations for continuous variables, which loses nothing and needs no bits. From a·x + rest = b, x is (b − rest) / a
/// everywhere, and the equation's place goes to the row that keeps this within the bounds of x.
/// <para>
/// It takes a slack, which no other row has, or one of at most two continuous variables in the equation. Any other would leave
/// more continuous variables in a row than it had, and <see cref="Grids"/> needs few.
/// </para>
/// </summary>
internal sealed class Elimination
{
    private const int ShortSum = 4, FewRows = 2;

    private readonly Reformulation work;
    private readonly MipModel model;
    private readonly Dictionary<int, SortedSet<int>> rowsOf = [];
    private readonly Queue<int> waiting = [];
    private long termsLeft;

    private Elimination(Reformulation work)
    {
        (this.work, model) = (work, work.Model);
        termsLeft = 100_000 + 4L * model.EntryCount;
    }

    public static void Run(Reformulation work)
    {
        var elimination = new Elimination(work);
        for (int row = MipModel.ObjectiveRow; row < work.Model.Rows.Count; row++)
            elimination.Note(row);
        while (elimination.waiting.TryDequeue(out int row))
            elimination.Solve(row);
    }

    private void Note(int row)
    {
        foreach ((int v, _) in model.Terms(row))
        {
            if (!model.Variables[v].IsContinuous)
                continue;
            if (!rowsOf.TryGetValue(v, out SortedSet<int>? rows))
                rowsOf[v] = rows = [];
            rows.Add(row);
        }
        if (model.Row(row).IsEquation)
            waiting.Enqueue(row);
    }

    private void Solve(int index)
    {
        MipRow row = model.Rows[index];
        if (!row.IsEquation || ChoosePivot(index) is not (int pivot, Rational coefficient))
            return;
        MipVariable variable = model.Variables[pivot];
        row.Constant = (row.Lower!.Value - row.Constant) / coefficient;
        row.Terms = [.. row.Terms!.Where(t => t.Variable != pivot)
            .Select(t => t with { Coefficient = -t.Coefficient / coefficient })];
        (row.Lower, row.Upper) = (variable.Lower, variable.Upper);
        variable.Lower = variable.Upper = 0;
        work.DefiningRows.Add(pivot, index);

        foreach (int other in rowsOf[pivot])
        {
            MipRow target = model.Row(other);
            Rational factor = target.Terms!.Find(term => term.Variable == pivot).Coefficient;
            if (factor.Sign == 0)
                continue;
            target.Terms = Reformulation.Merge(target.Terms.Where(term => term.Variable != pivot)
                .Concat(row.Terms.Select(term => term with { Coefficient = term.Coefficient * factor })));
            target.Constant += row.Constant * factor;
            termsLeft -= row.Terms.Count;
            Note(other);
        }
    }

    private MipTerm? ChoosePivot(int row)
    {
        List<MipTerm> terms = model.Terms(row), continuous = terms.FindAll(term => model.Variables[term.Variable].IsContinuous);
        foreach (MipTerm term in continuous.OrderBy(term => rowsOf[term.Variable].Count))
        {
            SortedSet<int> rows = rowsOf[term.Variable];
            int others = rows.Count(other => other != row && model.Row(other).HasSides);
            bool staysSparse = (others <= FewRows || terms.Count <= ShortSum) && (rows.Count - 1L) * terms.Count <= termsLeft;
            if ((others == 0 || continuous.Count <= 2) && (staysSparse || rows.Count == 1))
                return term;
        }
        return null;
    }
}
