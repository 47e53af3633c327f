using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Constraints;

/// <summary>A random 10 × 10 job shop, stated for both solvers with the same integers and conditional rows.</summary>
internal static class JobShopRows
{
    private const int Size = 10;

    /// <summary>An operation takes up to a tenth of the horizon.</summary>
    public static Case Create(long horizon, int seed)
    {
        var random = new Random(seed);
        (int Machine, long Duration)[] steps = [.. Enumerable.Range(0, Size)
            .SelectMany(_ => Enumerable.Range(0, Size).OrderBy(_ => random.Next()).ToList())
            .Select(machine => (machine, random.NextInt64(1, horizon / Size)))];
        (int First, int Second)[] rivals = [.. Enumerable.Range(0, steps.Length)
            .SelectMany(k => Enumerable.Range(0, k).Where(other => steps[other].Machine == steps[k].Machine)
            .Select(other => (other, k)))];

        // The last start is the makespan.
        int Next(int step) => step % Size == Size - 1 ? steps.Length : step + 1;
        return new($"rows of a job shop, horizon {horizon:0e0}, seed {seed}", ForCpSat, ("AddIf", Build));

        Model Build()
        {
            var model = new Model();
            LinearExpression[] starts = [.. Enumerable.Range(0, steps.Length + 1).Select(_ => model.NewInteger(0, horizon))];
            for (int k = 0; k < steps.Length; k++)
                model.Add(starts[k] + steps[k].Duration <= starts[Next(k)]);
            foreach ((int first, int second) in rivals)
            {
                Variable before = model.NewVariable();
                model.AddIf(before, starts[first] + steps[first].Duration <= starts[second]);
                model.AddIf(!before, starts[second] + steps[second].Duration <= starts[first]);
            }
            model.Minimize(starts[^1]);
            return model;
        }

        CpModel ForCpSat()
        {
            var model = new CpModel();
            IntVar[] starts = [.. Enumerable.Range(0, steps.Length + 1).Select(_ => model.NewIntVar(0, horizon, ""))];
            for (int k = 0; k < steps.Length; k++)
                model.Add(starts[k] + steps[k].Duration <= starts[Next(k)]);
            foreach ((int first, int second) in rivals)
            {
                BoolVar before = model.NewBoolVar("");
                model.Add(starts[first] + steps[first].Duration <= starts[second]).OnlyEnforceIf(before);
                model.Add(starts[second] + steps[second].Duration <= starts[first]).OnlyEnforceIf(before.Not());
            }
            model.Minimize(starts[^1]);
            return model;
        }
    }
}
