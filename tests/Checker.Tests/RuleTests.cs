using static BinaryIlp.Checker.Tests.Checking;

namespace BinaryIlp.Checker.Tests;

/// <summary>Each form of each rule, used well and misused.</summary>
public sealed class RuleTests
{
    // The optimum is 3, at x1 x2 ~x3 ~x4. The equality is rows 4 and 5.
    private const string Rows = """
        +1 x1 +1 x2 >= 1 ;
        @mid +1 x2 +1 x3 >= 1 ;
        +1 x1 +1 x3 >= 1 ;
        @low @high +1 x4 +1 x5 = 1 ;
        +3 x6 +2 ~x7 +5 x8 >= 4 ;

        """;

    private const string Model = "min: +1 x1 +2 x2 +3 x3 +1 x4 ;\n" + Rows;
    private const string Best = "x1 x2 ~x3 ~x4 x5 x6 x7 x8", Worse = "x1 ~x2 x3 ~x4 x5 x6 x7 x8";
    private const string Contradictory = "+1 x1 +1 x2 >= 2 ; +1 x1 +1 x2 <= 1 ;";
    private const string TwoOfThree = "pol 1 2 + 3 + 2 d;";

    [Theory]
    [InlineData("f 6;")]
    [InlineData("% a comment\nf % another\n 6\n;")]
    [InlineData("pol 1 @mid + 3 +; e 2 x1 2 x2 2 x3 >= 3 : -1;")]
    [InlineData("pol 6 3 *; e 9 x6 6 ~x7 15 x8 >= 12 : 7;")]
    [InlineData("pol 6 0 *; e >= 0 : 7;")]
    [InlineData("pol 6 3 d; e 1 x6 1 ~x7 2 x8 >= 2 : 7;")]
    [InlineData("pol 6 3 c; e 1 x6 2 x8 >= 1 : 7;")]
    [InlineData("pol 6 3 n; e 1 x6 1 ~x7 2 x8 >= 2 : 7;")]
    [InlineData("pol 6 3 m; e 2 x6 -1 x7 4 x8 >= 2 : 7;")]
    [InlineData("pol 6 2 n; e >= 0 : 7;")]
    [InlineData("pol 6 s; e 3 x6 2 ~x7 4 x8 >= 4 : 7;")]
    [InlineData("pol 6 x8 w s; e >= -1 : 7;")]
    [InlineData("pol 6 x7 w x1 w; e 3 x6 5 x8 >= 2 : 7;")]
    [InlineData("pol 6 1 -; e 3 x6 2 ~x7 5 x8 >= 3 : 7;")]
    [InlineData("pol 6 x7 + ~x6 2 * +; e 1 x6 1 ~x7 5 x8 >= 1 : 7;")]
    [InlineData("pol 1 9223372036854775807 * 3 +; e 9223372036854775808 x1 9223372036854775807 x2 1 x3 >= 9223372036854775808;")]
    [InlineData("pol 1 s 1 s 1 s 1 s 1 s 1 s 1 s 1 s 1 s 2 s 3 * 2 s 3 s + + + + + + + + + + +; e 10 x1 13 x2 5 x3 >= 14 : 7;")]
    [InlineData("rup 1 x6 1 x8 >= 1;")]
    [InlineData("rup 2 x1 1 x2 1 x3 >= 2;")]
    [InlineData("rup 1 ~x6 1 ~x8 <= 1;")]
    [InlineData("rup 1 x6 1 x8 >= 1 : ~ 6;")]
    [InlineData("rup 1 x6 1 x8 >= 1 : 6;")]
    [InlineData("rup 1 x1 1 ~x1 >= 1 : ;")]
    [InlineData("rup ~x1 ~x4 ==> 1 x2 1 x3 >= 2; e 2 x1 2 x4 1 x2 1 x3 >= 2 : -1;")]
    [InlineData("rup x1 <== 1 ~x2 1 ~x3 >= 1; e 2 x1 1 x2 1 x3 >= 2 : -1;")]
    [InlineData("ia 2 x6 2 x8 >= 2 : 6; e 2 x6 2 x8 >= 2 : 7;")]
    [InlineData("ia 1 x1 1 x2 1 x8 >= 1;")]
    [InlineData("@one i 1 x1 1 x2 1 x8 >= 1 : ; pol @one; e 1 x1 1 x2 >= 1 : 7;")]
    [InlineData("@one e 1 x3 1 x1 >= 1; del id @one; e -1 x4 -1 x5 >= -1 : @high;")]
    [InlineData("@a pol 1; @a pol 2; del id 7; e 1 x2 1 x3 >= 1 : @a;")]
    [InlineData("pbc 1 x1 >= 0;")]
    [InlineData("@two pbc 1 x1 1 x2 1 x3 >= 2 : subproof pol 1 2 + 3 + 7 2 * +; qed : -1; "
        + "e 1 x1 1 x2 1 x3 >= 2 : 9; del id @two;")]
    [InlineData("pbc 1 x1 1 x2 1 x3 >= 2 : subproof rup 1 x1 >= 1; qed pbc;")]
    [InlineData("pbc 1 x1 1 x2 1 x3 >= 2 : subproof pbc 1 x1 >= 1 : subproof qed; @no rup >= 1; qed pbc : @no;")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1; e 1 x8 >= 1 : 7;")]
    [InlineData("red 1 ~x7 >= 1 : x7 0;")]
    [InlineData("red 1 ~x4 >= 1 : x4 -> 0 x5 -> 1;")]
    [InlineData("red 1 ~x4 >= 1 : x4 -> ~x4 x5 -> ~x5;")]
    [InlineData("red 1 x1 1 ~x2 >= 1 : x1 -> x2 x2 -> x1;")]
    [InlineData("red 2 ~_y1 1 x1 1 x2 1 x6 >= 2 : _y1 -> 0; red 2 _y1 1 ~x1 1 ~x2 1 ~x6 >= 2 : _y1 -> 1; soli " + Best + ";")]
    [InlineData("red _y1 ==> 1 x1 1 x6 >= 2 : _y1 -> 0; red _y1 <== 1 x1 1 x6 >= 2 : _y1 -> 1;")]
    [InlineData("red 1 ~x4 >= 1 : x4 -> 0 x5 -> 1 : subproof qed red; e 1 ~x4 >= 1 : 8;")]
    [InlineData("""
        red 1 ~x4 >= 1 : x4 -> 0 x5 -> 1 : subproof
            proofgoal #1 qed #1 : -1;
            proofgoal #2 pol -1 x4 +; qed;
            proofgoal @low qed @low;
            proofgoal 5 rup >= 1; qed 5 : -1;
        qed;
        e 1 ~x4 >= 1 : 14;
        """)]
    [InlineData("red 1 x1 1 x2 1 x3 >= 2 : x8 -> 0 : subproof pol 1 2 + 3 + -1 2 * +; qed : -1;")]
    [InlineData("red 1 x6 1 x8 >= 1 : ; red 1 x6 1 x8 1 _y1 >= 1;")]
    [InlineData("red 1 x1 1 x2 1 x3 >= 2 : : subproof proofgoal #1 pol 1 2 + 3 + -1 2 * +; qed; qed;")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 : subproof proofgoal 1 pol -1 1 +; qed; qed; e 1 x8 >= 1 : 10;")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 : subproof pol 1 _a + _b + _c + _d + _e + _f + _g + _h + _i + _j + _k + _l +; "
        + "proofgoal 8 pol -1 8 +; qed; qed;")]
    [InlineData("pbc 1 x1 1 x2 >= 1 : subproof f 6; qed;")]
    [InlineData("@a pol 1; del id @a; pol 2; @a pol 3; del id @a; del range @a 10; pol 8;")]
    [InlineData("pol 1; @b pol 2; pol 3; del id @b; core range 7 @b; delc 7; del range @b @b; deld 9;")]
    [InlineData("del id 6 : x8 -> 1; delc 1 : ;")]
    [InlineData("f; pol +1 +2 *; pbc 1 x1 1 x2 >= 1 : subproof qed : ;")]
    [InlineData("del id 1 @mid; del range 1 5; e 1 ~x4 1 ~x5 >= 1;")]
    [InlineData("pol 1; del spec 1 x2 1 x1 >= 1; pol 1 7 +;")]
    [InlineData("pol 1; pol 2; pol 3; core id 7; core range 8 9; delc 1 7 8; deld 9;")]
    [InlineData("setlvl 1; pol 1; setlvl 2; pol 2; wiplvl 2; pol 7;")]
    [InlineData("sol " + Worse + "; sol " + Best + " : 3; pol 1; e 1 x1 1 x2 >= 1 : 7;")]
    [InlineData("sol ~x3 ~x4 x8;")]
    [InlineData("@cut soli " + Worse + " : 4; e 1 x1 2 x2 3 x3 1 x4 <= 3 : @cut; soli " + Best + "; delc @cut;")]
    public void Accepts(string steps) => Assert.Equal(new(Claim.None), Check(Model, Wrap(steps)));

    [Theory]
    [InlineData("f 5;", "has 6")]
    [InlineData("pol 7;", "no row 7")]
    [InlineData("pol 0;", "no row 0")]
    [InlineData("pol -7;", "no row 0")]
    [InlineData("pol 18446744073709551617;", "no row")]
    [InlineData("pol @none;", "label")]
    [InlineData("pol 1 2;", "one row")]
    [InlineData("pol;", "one row")]
    [InlineData("pol 1 +;", "lacks a row")]
    [InlineData("pol 1 -1 *;", "argument -1")]
    [InlineData("pol 1 -1 -;", "argument -1")]
    [InlineData("pol 1 0 d;", "argument 0")]
    [InlineData("pol 1 -2 c;", "argument -2")]
    [InlineData("pol 1 0 n;", "argument 0")]
    [InlineData("pol 1 0 m;", "argument 0")]
    [InlineData("pol 1 ~x1 w;", "not a negated")]
    [InlineData("pol 1 2 + *;", "expected")]
    [InlineData("rup 1 x1 >= 1;", "unit propagation")]
    [InlineData("rup 1 x1 1 x2 1 x3 >= 2;", "unit propagation")]
    [InlineData("rup 1 x1 1 x2 >= 1 : 2 3;", "its hints")]
    [InlineData("rup 1 x4 1 x5 = 1;", "equality")]
    [InlineData("rup x1 x2 <== 1 x3 >= 1;", "'==>'")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1; rup 1 x8 1 x1 >= 1; del id 7; rup 1 x8 >= 1;", "unit propagation")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1; rup 1 x8 >= 1 : 6;", "its hints")]
    [InlineData("ia 1 x6 1 x8 >= 2 : 6;", "does not imply")]
    [InlineData("ia 1 x1 1 x2 >= 1 : 2;", "does not imply")]
    [InlineData("i 1 x1 >= 1;", "no live row implies")]
    [InlineData("e 1 x1 1 x2 >= 0 : 1;", "does not equal")]
    [InlineData("e 1 x1 1 ~x2 >= 1;", "no live row equals")]
    [InlineData("pbc 1 x1 >= 1;", "needs a subproof")]
    [InlineData("pbc 1 x1 >= 1 : subproof qed;", "no contradiction")]
    [InlineData("pbc 1 x1 >= 1 : subproof qed : -1;", "not a contradiction")]
    [InlineData("pbc 1 x1 1 x2 >= 1 : subproof rup >= 1; qed; pol 8;", "deleted")]
    [InlineData("pbc 1 x1 1 x2 >= 1 : subproof rup >= 1; qed; rup >= 1;", "unit propagation")]
    [InlineData("pbc 1 x1 >= 1 : subproof red 1 x8 >= 1 : x8 -> 1; qed;", "a subproof may hold")]
    [InlineData("pbc 1 x1 >= 1 : subproof del id 1; qed;", "a subproof may hold")]
    [InlineData("pbc 1 x1 >= 1 : subproof soli " + Best + "; qed;", "a subproof may hold")]
    [InlineData("pbc 1 x1 >= 1 : subproof proofgoal #1 qed; qed;", "a subproof may hold")]
    [InlineData("red 1 x8 >= 1 : x6 -> 1;", "goal #1")]
    [InlineData("red 1 x3 >= 1 : x3 -> 1;", "goal #2")]
    [InlineData("red 1 ~x1 1 x2 >= 1 : x1 -> x2 x2 -> x1;", "goal #2")]
    [InlineData("red 1 ~x8 >= 1 : x8 -> 0;", "goal 6")]
    [InlineData("red 1 _y1 >= 1 : _y1 -> 1; red 1 ~_y1 >= 1 : _y1 -> 0;", "goal 7")]
    [InlineData("red 1 x8 >= 1;", "goal #1")]
    [InlineData("red 1 x8 >= 1 : ;", "goal #1")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1; del id 7; red 1 x8 >= 1 : ;", "goal #1")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 x8 -> 0;", "only once")]
    [InlineData("red 1 x8 >= 1 : ~x8 -> 0;", "not negated")]
    [InlineData("red 1 ~x8 >= 1 : x8 -> 0 : subproof proofgoal #1 qed; qed;", "goal 6")]
    [InlineData("red 1 ~x8 >= 1 : x8 -> 0 : subproof proofgoal #1 qed; qed : 8;", "deleted")]
    [InlineData("red 1 ~x8 >= 1 : x8 -> 0 : subproof proofgoal 6 qed; qed;", "no contradiction")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 : subproof proofgoal 1 qed; qed;", "no contradiction")]
    [InlineData("red 1 ~x8 >= 1 : x8 -> 0 : subproof proofgoal 1 pol -1 1 +; qed; qed;", "goal 6")]
    [InlineData("pbc 1 x1 >= 1 : subproof f 7; qed;", "has 6")]
    [InlineData("@a pol 1; del id @a; pol @a;", "row 7 has been deleted")]
    [InlineData("@a pol 1; del id @a; pol 2; @b pol 3; del id @b; del range @a @b; pol 8;", "row 8 has been deleted")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 : subproof proofgoal #1 qed; proofgoal #1 qed; qed;", "not an open")]
    [InlineData("red 1 x8 >= 1 : x8 -> 1 : subproof proofgoal #1 qed #2; qed;", "';'")]
    [InlineData("del id 1; pol 1;", "deleted")]
    [InlineData("del id 1; del id 1;", "deleted")]
    [InlineData("del id 1; rup 1 x1 1 x2 >= 1;", "unit propagation")]
    [InlineData("del range 1 3; pol 2;", "deleted")]
    [InlineData("del range 3 9;", "no range")]
    [InlineData("del spec 1 x1 >= 1;", "no live row")]
    [InlineData("pol 1; del spec 1 x1 1 x2 >= 1; del spec 1 x1 1 x2 >= 1; pol 7;", "deleted")]
    [InlineData("del id 6 : x8 -> 1 : subproof qed;", "not implemented")]
    [InlineData("deld 1;", "is in the core")]
    [InlineData("pol 1; delc 7;", "not in the core")]
    [InlineData("core id 7;", "no row 7")]
    [InlineData("setlvl 2; pol 1; setlvl 0; wiplvl 1; pol 7;", "deleted")]
    [InlineData("setlvl -1;", "out of range")]
    [InlineData("@name del id 1;", "no row to label")]
    [InlineData("sol ~x1 ~x2;", "breaks row 1")]
    [InlineData("sol x1 ~x1;", "both ways")]
    [InlineData("sol ~x3 ~x4;", "row 6 unsatisfied")]
    [InlineData("sol x1 x2 ~x4 x8;", "without a value")]
    [InlineData("soli " + Best + " : 2;", "value is 3")]
    [InlineData("soli " + Best + "; soli " + Worse + ";", "breaks row 7")]
    [InlineData("qed;", "expected a rule")]
    public void Rejects(string steps, string reason) => Assert.Contains(reason, Failure(Model, Wrap(steps))?.Message);

    [Theory]
    [InlineData("a")]
    [InlineData("dom")]
    [InlineData("obju")]
    [InlineData("obji")]
    [InlineData("solx")]
    [InlineData("def_order")]
    [InlineData("strengthening_to_core")]
    [InlineData("u")]
    public void Names_a_rule_that_it_does_not_implement(string rule) =>
        Assert.Equal($"the rule '{rule}' is not implemented", Failure(Model, Wrap($"{rule} >= 1;")).Message);

    [Theory]
    [InlineData(Rows, "", "SAT : " + Best, "Satisfiable  ")]
    [InlineData(Rows, "sol ~x1 x4 x8;", "SAT", "Satisfiable  ")]
    [InlineData(Rows, "sol ~x1 x4 x8;", "SAT :", "Satisfiable  ")]
    [InlineData("", "", "SAT :", "Satisfiable  ")]
    [InlineData("", "sol;", "SAT", "Satisfiable  ")]
    [InlineData(Model, "soli " + Best + ";", "BOUNDS 0 3 :", "Bounds 0 3")]
    [InlineData(Model, "", "BOUNDS 0 INF : ~x1 ~x2", "Bounds 0 ")]
    [InlineData(Contradictory, "pol 1 2 +;", "UNSAT : 3", "Infeasible  ")]
    [InlineData(Contradictory, "rup >= 1;", "UNSAT", "Infeasible  ")]
    [InlineData("min: 1 x1 ;" + Contradictory, "@no rup >= 1;", "BOUNDS INF : @no INF", "Infeasible  ")]
    [InlineData("min: ;", "", "BOUNDS 0 0 : ", "Bounds 0 0")]
    [InlineData("min: -2 x1 +3 ~x2 +1 x2 ;", "", "BOUNDS -1 -1 : x1 x2", "Bounds -1 -1")]
    [InlineData(Model, "", "BOUNDS 0 INF", "Bounds 0 ")]
    [InlineData(Model, TwoOfThree, "BOUNDS 2 : 7 INF", "Bounds 2 ")]
    [InlineData(Model, TwoOfThree, "BOUNDS 2 5 : " + Worse, "Bounds 2 5")]
    [InlineData(Model, TwoOfThree + "pol 7 2 +; soli " + Best + ";", "BOUNDS 3 : 8 3", "Bounds 3 3")]
    [InlineData(Model, "soli " + Best + "; rup >= 1; del range 1 7;", "BOUNDS 3 : -1 3 : " + Best, "Bounds 3 3")]
    public void Concludes(string opb, string steps, string claim, string proven)
    {
        Conclusion conclusion = Check(opb, Wrap(steps, claim));
        Assert.Equal(proven, $"{conclusion.Claim} {conclusion.Lower} {conclusion.Upper}");
    }

    [Theory]
    [InlineData(Rows, "", "SAT", "no solution")]
    [InlineData(Rows, "", "SAT :", "row 1 of the model")]
    [InlineData(Rows, "", "SAT : ~x1 x4 x8", "row 1 of the model")]
    [InlineData(Rows, "", "SAT : ~x1 " + Best, "both ways")]
    [InlineData(Rows, "", "UNSAT", "no contradiction")]
    [InlineData(Rows, "", "UNSAT : 1", "not a contradiction")]
    [InlineData(Rows, "", "BOUNDS 0 0", "no objective")]
    [InlineData(Rows, "soli " + Best + "; rup >= 1;", "UNSAT", "needs an objective")]
    [InlineData(Rows, "sol " + Best + " : 0;", "SAT", "no objective")]
    [InlineData(Contradictory, "del id 2; sol x1 x2;", "SAT", "no solution")]
    [InlineData(Contradictory, "del id 2;", "SAT : x1 x2", "row 2 of the model")]
    [InlineData(Contradictory, "rup >= 1; del id 3;", "UNSAT", "no contradiction")]
    [InlineData(Model, "soli " + Best + "; rup >= 1;", "UNSAT", "has an objective")]
    [InlineData(Model, "soli " + Best + "; rup >= 1;", "BOUNDS INF INF", "a solution was logged")]
    [InlineData(Model, "soli " + Best + "; rup >= 1;", "BOUNDS 4 INF", "exceeds the logged value 3")]
    [InlineData(Model, "soli " + Best + "; rup >= 1;", "BOUNDS 2 2", "below the solution's value 3")]
    [InlineData(Model, "", "BOUNDS INF 3 : " + Best, "the upper is not")]
    [InlineData(Model, TwoOfThree, "BOUNDS 3 : 7 INF", "does not imply")]
    [InlineData(Model, TwoOfThree, "BOUNDS 3 INF", "no live row implies")]
    [InlineData(Model, "", "BOUNDS 0 3 : x1 x2 ~x4 x5 x8", "without a value")]
    [InlineData(Model, "del range 1 4; soli ~x1 ~x2 ~x3 ~x4 x8;", "BOUNDS 0 0", "no solution")]
    public void Refuses_to_conclude(string opb, string steps, string claim, string reason) =>
        Assert.Contains(reason, Failure(opb, Wrap(steps, claim))?.Message);

    [Fact]
    public void A_goal_may_follow_from_another_row_once_propagated_literals_are_put_in()
    {
        // Swapping x1 and x4 turns row 1 into row 2 but for x9, which is false. Unit propagation alone cannot see that.
        const string Opb = "1 x1 1 x2 1 x3 1 x5 1 x6 >= 2; 1 x4 1 x2 1 x3 1 x5 1 x6 2 x9 >= 2; 1 ~x9 >= 1;";
        string proof = Wrap("red 1 _y1 >= 1 : _y1 -> 1 x1 -> x4 x4 -> x1;");
        Assert.Null(Failure(Opb, proof));
        Assert.Contains("goal 1", Failure(Opb.Replace("1 ~x9 >= 1;", ""), proof).Message);
    }

    [Fact]
    public void Propagation_stays_right_over_thousands_of_deletions()
    {
        string chain = string.Concat(Enumerable.Range(1, 30).Select(k => $"2 ~x{k} 1 x{k + 1} 1 x{k + 2} >= 2;"));
        string steps = string.Concat(Enumerable.Repeat(
            "@u red 1 _y1 >= 1 : _y1 -> 1; @a rup 1 ~x1 1 x32 >= 1; @b rup 2 ~x1 1 x9 1 x20 >= 2; "
            + "rup 1 _y1 >= 1; del id @u @a @b -1;\n", 2000));
        Assert.Null(Failure(chain, Wrap(steps)));
        Assert.Equal(2002, Failure(chain, Wrap(steps + "rup 1 _y1 >= 1;")).Line);
    }

    [Fact]
    public void A_label_outlives_its_row_among_thousands()
    {
        string steps = string.Concat(Enumerable.Range(0, 9000).Select(k => $"@row{k} pol 1; pol 2; del id @row{k};"));
        steps += "del range @row1 @row8999; pol 8 18006 +;";
        Assert.Null(Failure(Model, Wrap(steps)));
        Assert.Equal("row 18004 has been deleted", Failure(Model, Wrap(steps + "pol 18004;")).Message);
    }

    [Fact]
    public void Endless_nesting_is_an_error_and_no_crash() => Assert.Contains("nest deeper",
        Failure(Model, Wrap(string.Concat(Enumerable.Repeat("pbc 1 x1 >= 1 : subproof\n", 50_000)))).Message);
}
