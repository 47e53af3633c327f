using BinaryIlp.Algebra;

namespace BinaryIlp.Experts;

/// <summary>
/// Makes a solver for a program, to start from a point and multipliers. The last solver, if any, is passed too.
/// </summary>
internal delegate ICoreSolver CoreSolverFactory(LinearProgram<float> core, float[] point, float[] multipliers, ICoreSolver? last);

/// <summary>
/// Runs a first-order solver on a working set of columns. After each round one pass over all columns turns its multipliers
/// into a bound, and the set is renewed if the columns outside it hold that bound back. A program that is not wide is its
/// own working set.
/// </summary>
internal sealed class PricingMethod : IBoundMethod
{
    private const int StepsPerRound = 48;

    private readonly LinearProgram<float> program;
    private readonly SurrogateBound best;
    private readonly Effort effort;
    private readonly CoreSolverFactory factory;
    private readonly WorkingSet? workingSet;
    private float[] earlier;
    private SurrogateBound? coreBound;
    private ICoreSolver solver;

    public PricingMethod(
        LinearProgram<float> program, SurrogateBound best, Effort effort, float[] point, float[] multipliers,
        CoreSolverFactory? factory = null)
    {
        (this.program, this.best, this.effort) = (program, best, effort);
        this.factory = factory ?? ((core, x, y, last) => new PrimalDual(core, x, y, effort, last));
        earlier = [.. multipliers];
        if (WorkingSet.Pays(program))
        {
            workingSet = new(program, effort);
            best.Try(multipliers);
            Core = workingSet.Start(best.Row, point);
            (Columns, coreBound) = (workingSet.Columns, new(Core, effort));
        }
        else
        {
            (Core, Columns) = (program, [.. Enumerable.Range(0, program.ColumnCount)]);
        }
        solver = this.factory(Core, Dense.Pick(point, Columns), multipliers, null);
    }

    public long Steps { get; private set; }

    public string Name => solver.Name;

    /// <summary>The program over the working set.</summary>
    public LinearProgram<float> Core { get; private set; }

    /// <summary>The working set, in rising order.</summary>
    public int[] Columns { get; private set; }

    /// <summary>The latest point over <see cref="Core"/>.</summary>
    public float[] CorePoint => solver.Point;

    public float[] Multipliers => solver.Multipliers;

    public bool Advance()
    {
        solver.Run(StepsPerRound);
        Steps += StepsPerRound;
        if (Steps % (8 * StepsPerRound) == 0)
            TryDrift();
        double whole = best.Try(Multipliers);
        if (workingSet is not null && !best.IsRay && OutsidersMatter(whole))
        {
            int[] before = Columns;
            Core = workingSet.Renew(best.Row, CorePoint);
            solver = factory(Core, Carry(CorePoint, before, workingSet.Columns), Multipliers, solver);
            (Columns, coreBound) = (workingSet.Columns, new(Core, effort));
        }
        return !best.IsRay;
    }

    public float[] Point() => Dense.Spread(CorePoint, Columns, program.ColumnCount);

    private static float[] Carry(float[] point, int[] from, int[] to)
    {
        float[] carried = Dense.Padded(to.Length);
        for (int k = 0, old = 0; k < to.Length; k++)
        {
            while (old < from.Length && from[old] < to[k])
                old++;
            carried[k] = old < from.Length && from[old] == to[k] ? point[old] : 0;
        }
        return carried;
    }

    /// <summary>Whether more of the gap is due to the missing columns than to the solver's not being done.</summary>
    private bool OutsidersMatter(double whole)
    {
        double inside = coreBound!.Try(Multipliers), cost = Core.Offset + Dense.Dot(Core.Costs, CorePoint);
        return coreBound.IsRay || inside - whole > Math.Max(0.1 * Math.Abs(cost - inside), 1e-6 * Math.Abs(inside));
    }

    /// <summary>
    /// The multipliers of an infeasible program run off along a ray, which their change shows sooner than they do.
    /// </summary>
    private void TryDrift()
    {
        for (int i = 0; i < program.RowCount; i++)
        {
            float change = Multipliers[i] - earlier[i];
            earlier[i] = program.IsEquality[i] ? change : Math.Max(0, change);
        }
        best.Try(earlier);
        earlier = [.. Multipliers];
    }
}
