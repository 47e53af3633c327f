using BinaryIlp.Experts.Learning;

namespace BinaryIlp.Benchmarks.Bounds;

/// <summary>
/// The experts' step on a set cover as one would first write it: scalar doubles, and one sort for both knapsacks.
/// </summary>
internal sealed class PlainStep(RouteCover cover)
{
    private readonly AdaHedge learner = new(cover.Routes.Width);
    private readonly double[] row = new double[cover.Costs.Length];
    private readonly double[] prices = new double[cover.Costs.Length];
    private readonly int[] order = new int[cover.Costs.Length];
    private readonly double[] losses = new double[cover.Routes.Width];
    private double spent;
    private int steps;

    public double Bound { get; private set; }

    public void Step()
    {
        ReadOnlySpan<double> weights = learner.Weights;
        for (int j = 0; j < row.Length; j++)
        {
            double sum = 0;
            foreach (int point in cover.Routes[j])
                sum += weights[point];
            (row[j], prices[j], order[j]) = (sum, cover.Costs[j] / sum, j);
        }
        Array.Sort(prices, order);

        double need = 1, cost = 0;
        for (int k = 0; k < order.Length && need > 1e-12; k++)
        {
            double value = Math.Min(1, need / row[order[k]]);
            (need, cost) = (need - value * row[order[k]], cost + value * cover.Costs[order[k]]);
        }
        Bound = Math.Max(Bound, cost);

        Array.Fill(losses, -1);
        double budget = ++steps * Bound;
        for (int k = 0; k < order.Length && spent < budget - 1e-6; k++)
        {
            double value = Math.Min(1, (budget - spent) / cover.Costs[order[k]]);
            spent += value * cover.Costs[order[k]];
            cover.Routes.AddTo(losses, order[k], value);
        }
        learner.Learn(losses);
    }
}
