using System.Runtime.InteropServices;
using BinaryIlp.BranchAndBound.Exact;
using BinaryIlp.BranchAndBound.Work;

namespace BinaryIlp.BranchAndBound.Learning;

/// <summary>
/// Resolves a conflict with the reasons of its literals, latest first, until one literal of the current level is left.
/// The clause follows by unit propagation, and forces that literal's negation at an earlier level.
/// </summary>
internal sealed class ClauseLearner<T>(Propagator<T> propagator, ThreadContext context)
    where T : struct, IExact<T>
{
    private const byte Unseen = 0, InClause = 1, Removable = 2, Needed = 3;
    private const int DeepestMinimisation = 30, LongestCountedReason = 40;

    private readonly List<int> clause = [], touched = [], pending = [];
    private byte[] seen = [];
    private int[] levelStamp = [];
    private int stamp;

    /// <summary>Returns the clause, whose first literal is the forced one, and the level at which it forces.</summary>
    public Span<int> Learn(int conflict, out int level)
    {
        Prepare();
        clause.Add(0);
        ReadOnlySpan<int> trail = propagator.Assigned;
        int open = 0, position = trail.Length, pivot = -1, current = propagator.Level;
        for (int reason = conflict; ; reason = propagator.ReasonOf(pivot >> 1))
        {
            propagator.MarkUsed(reason);
            ReadOnlySpan<int> literals = propagator.Explain(reason, pivot);
            context.Count(10 + (4 * literals.Length));
            foreach (int literal in literals)
            {
                if (!Visit(literal >> 1))
                    continue;
                propagator.Order.Bump(literal >> 1);
                if (propagator.LevelOf(literal >> 1) == current)
                    open++;
                else
                    clause.Add(literal);
            }
            do
                pivot = trail[--position];
            while (seen[pivot >> 1] == Unseen);
            if (--open == 0)
                break;
        }
        clause[0] = pivot ^ 1;
        level = Minimise();
        return CollectionsMarshal.AsSpan(clause);
    }

    /// <summary>The decisions that force a true literal, latest first. The result is valid until the next call.</summary>
    public List<int> DecisionsBehind(int literal)
    {
        Prepare();
        ReadOnlySpan<int> trail = propagator.Assigned;
        for (int open = Visit(literal >> 1) ? 1 : 0, position = trail.Length - 1; open > 0; position--)
        {
            int variable = trail[position] >> 1;
            context.Count(1);
            if (seen[variable] == Unseen)
                continue;
            open--;
            if (propagator.ReasonOf(variable) == 0)
            {
                clause.Add(trail[position]);
                continue;
            }
            foreach (int other in propagator.Explain(propagator.ReasonOf(variable), trail[position]))
                open += Visit(other >> 1) ? 1 : 0;
        }
        context.Count(15L * touched.Count);
        return clause;
    }

    /// <summary>The number of levels among the false literals, and at least 1. Levels of assumptions count an eighth.</summary>
    public int Glue(ReadOnlySpan<int> literals, int assumedLevels)
    {
        MakeRoom();
        stamp++;
        int eighths = 0;
        foreach (int literal in literals)
        {
            int level = propagator.LevelOf(literal >> 1);
            if (propagator.IsFalse(literal) && levelStamp[level] != stamp)
            {
                levelStamp[level] = stamp;
                eighths += level > assumedLevels ? 8 : 1;
            }
        }
        return Math.Max(1, eighths / 8);
    }

    private void MakeRoom()
    {
        if (seen.Length <= propagator.VariableCount)
        {
            Array.Resize(ref seen, 1 + (3 * propagator.VariableCount / 2));
            Array.Resize(ref levelStamp, seen.Length);
        }
    }

    private void Prepare()
    {
        MakeRoom();
        foreach (int variable in touched)
            seen[variable] = Unseen;
        touched.Clear();
        clause.Clear();
    }

    private bool Visit(int variable)
    {
        if (seen[variable] != Unseen || propagator.LevelOf(variable) == 0)
            return false;
        seen[variable] = InClause;
        touched.Add(variable);
        return true;
    }

    /// <summary>Drops the literals that the others imply, and returns the highest level of the rest but the first.</summary>
    private int Minimise()
    {
        stamp++;
        foreach (int literal in clause)
            levelStamp[propagator.LevelOf(literal >> 1)] = stamp;
        int kept = 1, level = 0;
        for (int k = 1; k < clause.Count; k++)
        {
            if (IsImplied(clause[k], 0))
                continue;
            level = Math.Max(level, propagator.LevelOf(clause[k] >> 1));
            clause[kept++] = clause[k];
        }
        CollectionsMarshal.SetCount(clause, kept);
        return level;
    }

    private bool IsImplied(int literal, int depth)
    {
        int reason = propagator.ReasonOf(literal >> 1);
        if (reason == 0 || depth > DeepestMinimisation || (reason < 0 && propagator.LengthOf(reason) > LongestCountedReason))
            return false;

        // An explanation's buffer does not survive the recursion.
        int start = pending.Count;
        foreach (int other in propagator.Explain(reason, literal ^ 1))
        {
            if (other != (literal ^ 1) && seen[other >> 1] is Unseen or Needed && propagator.LevelOf(other >> 1) > 0)
                pending.Add(other);
        }
        context.Count(15 + (2 * propagator.LengthOf(reason)));
        bool implied = true;
        for (int k = start, end = pending.Count; k < end && implied; k++)
        {
            int variable = pending[k] >> 1;
            if (seen[variable] == Unseen)
            {
                bool removable = levelStamp[propagator.LevelOf(variable)] == stamp && IsImplied(pending[k], depth + 1);
                seen[variable] = removable ? Removable : Needed;
                touched.Add(variable);
            }
            implied = seen[variable] != Needed;
        }
        CollectionsMarshal.SetCount(pending, start);
        return implied;
    }
}
