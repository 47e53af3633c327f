namespace BinaryIlp.Projection.Chubanov;

/// <summary>
/// The basic procedure finds some point under the cutoff, not a cheap one. So once it has, this bisects on a trial cutoff
/// for a point to round and branch on. What it fixes holds only under the trial, and is undone before it returns.
/// </summary>
internal sealed class CutoffBisection(BasicProcedure procedure, double[] cost)
{
    private const int StepsPerRun = 64;

    private readonly List<int> fixedOnTrial = [];

    public double[] Point { get; } = new double[cost.Length];

    /// <summary>The cost of <see cref="Point"/>.</summary>
    public double Upper { get; private set; }

    /// <summary>A cost that no 0/1 solution seems to undercut.</summary>
    public double Lower { get; private set; }

    /// <summary>Starts from the procedure's present point, and gives it back its box, cutoff and dual vector.</summary>
    public void Run(double cutoff, int trials)
    {
        TakePoint();
        Lower = 0;
        for (int j = 0; j < cost.Length; j++)
            Lower += procedure.System.Box[j] < 0 ? Math.Min(cost[j], 0) : cost[j] * procedure.System.Box[j];
        Lower = Math.Max(Lower, cutoff - (procedure.System.Range[^1] * procedure.System.CostScale));

        ChubanovStart? start = null;
        for (int trial = 0; trial < trials && Upper - Lower > 1; trial++)
        {
            start ??= procedure.Save();
            double aim = (Lower + Upper) / 2;
            procedure.SetCutoff(aim);
            if (RunWithFixings() != Finding.Refutation)
            {
                TakePoint();
                Upper = Math.Min(Upper, aim);
                continue;
            }
            Lower = aim;
            Restore(start, cutoff);
        }
        if (start is not null)
            Restore(start, cutoff);
    }

    private Finding RunWithFixings()
    {
        Finding finding;
        while ((finding = procedure.Run(StepsPerRun)) is Finding.Zero or Finding.BelowOne)
        {
            for (int j = 0; j < cost.Length; j++)
            {
                if (procedure.Combination.ForcedValue(j) is >= 0 and var value)
                {
                    procedure.SetBox(j, value);
                    fixedOnTrial.Add(j);
                }
            }
        }
        return finding;
    }

    private void TakePoint()
    {
        procedure.ReadPoint(Point);
        Upper = 0;
        for (int j = 0; j < cost.Length; j++)
            Upper += cost[j] * Point[j];
    }

    private void Restore(ChubanovStart start, double cutoff)
    {
        foreach (int column in fixedOnTrial)
            procedure.SetBox(column, -1);
        fixedOnTrial.Clear();
        procedure.SetCutoff(cutoff);
        procedure.Start(start);
    }
}
