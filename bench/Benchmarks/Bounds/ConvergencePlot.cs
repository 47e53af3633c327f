using System.Text;
using BinaryIlp.Algebra;
using BinaryIlp.BranchAndBound;
using BinaryIlp.BranchAndBound.Bounds;
using BinaryIlp.Experts;
using BinaryIlp.Experts.Learning;
using BinaryIlp.Experts.Packing;

namespace BinaryIlp.Benchmarks.Bounds;

/// <summary>Plots bound and violation against steps on a small route cover. Nothing in it depends on the clock.</summary>
internal static class ConvergencePlot
{
    private const int Decades = 5;
    private const int MostSteps = 100_000;
    private const int PanelWidth = 340;
    private const int PanelHeight = 240;
    private const int Top = 60;

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73"];
    private static readonly int[] LegendLefts = [270, 360, 530];

    public static int Run(string[] args)
    {
        if (args.Length != 1)
        {
            Console.Error.WriteLine("Arguments: FILE.svg");
            return 2;
        }
        var cover = new RouteCover(0.02, seed: 1);
        Problem problem = cover.ToProblem();
        var relaxed = new RelaxedProblem(problem, new());
        LinearProgram<float> program = relaxed.Program;
        double optimum = relaxed.ValueOf(BoundRun.Solve(problem, new() { Epsilon = 1e-5 }).Certificate.Bound!.Value);

        // A row's surplus runs from −1 to one less than the most columns that the optimum's cost can buy.
        double range = optimum / program.Costs.Take(program.ColumnCount).Min();
        (string Name, List<Sample> Samples)[] curves =
        [
            ("AdaHedge", Experts(program, null, optimum)),
            ("multiplicative weights", Experts(program, new MultiplicativeWeights(program.RowCount, MostSteps, range), optimum)),
            ("Young", Young(program, optimum)),
        ];
        File.WriteAllText(args[0], Draw(curves));

        Console.WriteLine($"{cover}. Bound as a share of the relaxation's value, and violation:\n");
        Console.WriteLine("| method | 100 steps | 1,000 | 10,000 | 100,000 |\n|---|---|---|---|---|");
        foreach ((string name, List<Sample> samples) in curves)
        {
            IEnumerable<Sample> marks = Enumerable.Range(2, 4)
                .Select(decade => samples.Last(s => s.Steps <= Math.Pow(10, decade)));
            Console.WriteLine($"| {name} | {string.Join(" | ", marks.Select(s => $"{100 * s.Share:F1}%, {s.Violation:F3}"))} |");
        }
        return 0;
    }

    private static List<Sample> Experts(LinearProgram<float> program, ILearner? learner, double optimum)
    {
        var best = new SurrogateBound(program, new());
        var method = new ExpertsMethod(program, best, new(), learner);
        List<Sample> samples = [];
        for (int mark = 0; mark <= 12 * Decades; mark++)
        {
            while (method.Steps < Math.Round(Math.Pow(10, mark / 12.0)))
            {
                method.Step();
                if (method.Steps % 16 == 0)
                    method.TryMeanWeights();
            }
            samples.Add(new(method.Steps, best.Value / optimum, Accuracy.Of(program, method.Point(), best, 1, new()).Violation));
        }
        return samples;
    }

    /// <summary>
    /// Young's point is a cover. Scaled down to cost the bound, like the experts', it violates the rows instead.
    /// </summary>
    private static List<Sample> Young(LinearProgram<float> program, double optimum)
    {
        var best = new SurrogateBound(program, new());
        var method = new YoungMethod(program, new(program), best, new());
        List<Sample> samples = [new(1, 0, 1)];
        while (method.Advance() && method.Steps <= MostSteps)
        {
            double cost = Dense.Dot(program.Costs, method.Point());
            var sample = new Sample(method.Steps, best.Value / optimum, cost > 0 ? 1 - best.Value / cost : 1);
            if (sample.Steps > 1.05 * samples[^1].Steps)
                samples.Add(sample);
        }
        return samples;
    }

    private static string Draw((string Name, List<Sample> Samples)[] curves)
    {
        List<string> svg =
        [
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 840 350' font-family='sans-serif' font-size='12'>",
            "<rect width='840' height='350' fill='white'/>",
        ];
        for (int k = 0; k < curves.Length; k++)
            svg.Add($"<text x='{LegendLefts[k]}' y='20' fill='{Colours[k]}' font-weight='bold'>{curves[k].Name}</text>");
        Panel(svg, 55, "bound's distance from the relaxation's value", curves, sample => 1 - sample.Share);
        Panel(svg, 470, "worst violation", curves, sample => sample.Violation);
        return new StringBuilder().AppendJoin('\n', svg).Append("\n</svg>\n").ToString();
    }

    private static void Panel(
        List<string> svg, int left, string title, (string, List<Sample> Samples)[] curves, Func<Sample, double> value)
    {
        double X(double steps) => left + PanelWidth * Math.Log10(steps) / Decades;
        double Y(double share) => Top - PanelHeight * Math.Log10(Math.Clamp(share, 1e-3, 1)) / 3;

        svg.Add($"<text x='{left}' y='{Top - 12}'>{title}</text>");
        svg.Add($"<text x='{left + PanelWidth / 2}' y='{Top + PanelHeight + 38}' text-anchor='middle'>steps</text>");
        for (int steps = 1; steps <= MostSteps; steps *= 10)
        {
            svg.Add($"<path d='M{X(steps):F0} {Top}v{PanelHeight}' stroke='#ddd'/>");
            svg.Add($"<text x='{X(steps):F0}' y='{Top + PanelHeight + 18}' text-anchor='middle'>{steps:N0}</text>");
        }
        foreach (double share in new[] { 1, 0.1, 0.01, 0.001 })
        {
            svg.Add($"<path d='M{left} {Y(share):F0}h{PanelWidth}' stroke='#ddd'/>");
            svg.Add($"<text x='{left - 6}' y='{Y(share) + 4:F0}' text-anchor='end'>{100 * share:0.#}%</text>");
        }
        for (int k = 0; k < curves.Length; k++)
        {
            string points = string.Join(' ', curves[k].Samples.Select(sample => $"{X(sample.Steps):F1},{Y(value(sample)):F1}"));
            svg.Add($"<polyline points='{points}' fill='none' stroke='{Colours[k]}' stroke-width='2'/>");
        }
    }

    private sealed record Sample(long Steps, double Share, double Violation);
}
