namespace BinaryIlp.Formats.Tests;

/// <summary>One small model in each format, with its answer worked out by hand.</summary>
internal static class Samples
{
    public const string Opb = """
        * #variable= 3 #constraint= 2
        min: +4 x1 +3 x2 +2 ~x3 ;
        +2 x1 +1 x2 +1 x3 >= 3 ;
        +1 x1 +1 x3 <= 1 ;

        """;

    public const string Wbo = """
        soft: 9 ;
        [4] +1 left +1 right >= 2 ;
        [3] +1 left ~right = 1 ;
        cap: +1 left +1 right <= 1 ;

        """;

    public const string Cnf = "c one solution\np cnf 3 4\n1 -2 0\n2 3 0\n-3 0\n-1 2 0\n";

    public const string Wcnf = "p wcnf 2 4 20\n20 1 2 0\n5 -1 0\n7 -2 0\n1 -1 2 0\n";

    public const string Lp = """
        \ two loads and a count
        Maximize
         gain: 1.5 a + 2 b - 0.25 n + 1
        Subject To
         room: 2 a + 3 b - n <= 2
         some: -1 <= a - b <= 0
        Bounds
         -2 <= n <= 4
        Generals
         n
        Binaries
         a b
        End

        """;

    public const string Mps = """
        NAME          LOADS
        OBJSENSE
            MAX
        ROWS
         N  gain
         L  room
         E  some
        COLUMNS
            M         'MARKER'                 'INTORG'
            a         gain      1.5            room      2
            a         some      1
            b         gain      2              room      3
            b         some      -1
            n         gain      -0.25          room      -1
            M         'MARKER'                 'INTEND'
        RHS
            R         room      2              gain      -1
        RANGES
            G         some      -1
        BOUNDS
         BV B         a
         UP B         b         1
         LO B         n         -2
         UP B         n         4
        ENDATA

        """;

    public static (string Text, string Answer)[] All { get; } =
        [(Opb, "9"), (Wbo, "4"), (Cnf, "satisfiable"), (Wcnf, "6"), (Lp, "3.75"), (Mps, "3.75")];
}
