using System.Diagnostics.CodeAnalysis;
using System.Text;
using BinaryIlp.Formats.Mip;

namespace BinaryIlp.Formats.Tests;

/// <summary>A small model with all that modelling tools can state, which writes itself as LP and as MPS.</summary>
[SuppressMessage("Globalization", "CA1305", Justification = "Only indices and exact numbers are written.")]
internal sealed class ToolModel
{
    public List<Column> Columns { get; } = [];

    /// <summary>The first is the objective.</summary>
    public List<Row> Rows { get; } = [];

    public List<(int Type, int[] Members)> Sets { get; } = [];

    public List<(string Kind, int Result, int[] Operands, int? Constant)> Functions { get; } = [];

    public bool Maximize { get; set; }

    public string Lp()
    {
        var text = new StringBuilder(Maximize ? "Maximize\n" : "Minimize\n");
        foreach ((int i, Row row) in Rows.Index())
        {
            text.Append($" r{i}:").Append(row.When is var (z, value, arrow) ? $" v{z} = {value} {arrow}" : "");
            text.AppendJoin("", row.Terms.Select((a, v) => $" {Signed(a)} v{v}"));
            if (row.Product is var (left, right, c))
            {
                text.Append($" + [ {Signed(i == 0 ? 2 * c : c)} v{left} {(left == right ? "^ 2" : $"* v{right}")} ]");
                text.Append(i == 0 ? " / 2" : "");
            }
            text.Append(i == 0 ? "\nSubject To\n" : $" {row.Relation} {row.Side}\n");
        }
        text.Append("Bounds\n").AppendJoin(
            "", Columns.Select((c, v) => $" {c.Lower?.ToString() ?? "-inf"} <= v{v} <= {c.Upper?.ToString() ?? "1e+30"}\n"));
        text.Append("Generals\n").AppendJoin("", Columns.Select((c, v) => c.IsInteger ? $" v{v}\n" : ""));
        text.Append("Semi-continuous\n").AppendJoin("", Columns.Select((c, v) => c.IsSemi ? $" v{v}\n" : ""));
        text.Append("SOS\n");
        foreach ((int type, int[] members) in Sets)
            text.Append($" s: S{type} ::").AppendJoin("", members.Select((v, k) => $" v{v}:{k}").Reverse()).Append('\n');
        text.Append("General Constraints\n");
        foreach ((string kind, int result, int[] operands, int? constant) in Functions)
            text.Append($" g: v{result} = {kind} ( {string.Join(" , ", Operands(operands, constant))} )\n");
        return text.Append("End\n").ToString();
    }

    public string Mps()
    {
        var text = new StringBuilder($"NAME\nOBJSENSE {(Maximize ? "MAX" : "MIN")}\nROWS\n");
        text.AppendJoin("",
            Rows.Select((row, i) => $" {(i == 0 ? "N" : row.Relation switch { "<=" => "L", ">=" => "G", _ => "E" })} r{i}\n"));
        text.Append("COLUMNS\n");
        foreach ((int v, Column column) in Columns.Index())
        {
            text.Append($" m 'MARKER' '{(column.IsInteger ? "INTORG" : "INTEND")}'\n");
            text.AppendJoin("", Rows.Select((row, i) => $" v{v} r{i} {row.Terms[v]}\n"));
        }
        text.Append("RHS\n").AppendJoin("", Rows.Select((row, i) => i == 0 ? "" : $" s r{i} {row.Side}\n")).Append("BOUNDS\n");
        foreach ((int v, Column c) in Columns.Index())
        {
            text.Append(c.Lower is null ? $" MI b v{v}\n" : $" LO b v{v} {c.Lower}\n");
            text.Append(c.IsSemi ? $" SC b v{v} {c.Upper ?? 0}\n" : c.Upper is null ? $" PL b v{v}\n"
                : $" UP b v{v} {c.Upper}\n");
        }
        foreach ((int i, Row row) in Rows.Index())
        {
            if (row.Product is var (left, right, c))
            {
                text.Append(i == 0 ? $"QUADOBJ\n v{left} v{right} {(left == right ? 2 * c : c)}\n"
                    : left == right ? $"QCMATRIX r{i}\n v{left} v{left} {c}\n"
                    : $"QCMATRIX r{i}\n v{left} v{right} {c / 2}\n v{right} v{left} {c / 2}\n");
            }
            if (row.When is var (z, value, arrow))
                text.Append($"INDICATORS\n {arrow switch { "->" => "IF", "<-" => "FI", _ => "IFF" }} r{i} v{z} {value}\n");
        }
        foreach ((int type, int[] members) in Sets)
            text.Append($"SOS\n S{type} s\n").AppendJoin("", members.Select((v, k) => $"    v{v} {k}\n").Reverse());
        foreach ((string kind, int result, int[] operands, int? constant) in Functions)
            text.Append($"GENCONS\n {kind} g\n")
                .AppendJoin("", Operands([result, .. operands], constant).Select(word => $"    {word}\n"));
        return text.Append("ENDATA\n").ToString();
    }

    private static string Signed(Rational number) => (number.Sign < 0 ? "- " : "+ ") + number.Abs;

    private static IEnumerable<string> Operands(int[] variables, int? constant) =>
        variables.Select(v => $"v{v}").Concat(constant is null ? [] : [$"{constant}"]);

    internal sealed record Column(bool IsInteger, Rational? Lower, Rational? Upper, bool IsSemi = false);

    internal sealed record Row(Rational[] Terms, string Relation = "", Rational Side = default)
    {
        public (int Variable, int Value, string Arrow)? When { get; init; }

        public (int Left, int Right, Rational Coefficient)? Product { get; init; }
    }
}
