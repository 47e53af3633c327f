using System.Numerics;
using static BinaryIlp.Checker.Tests.Checking;

namespace BinaryIlp.Checker.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData("* #variable= 2 #constraint= 1\r\n* more\r\n+1 x1 -2 ~x2 >=-1;\r\n", "1 x1 2 x2 >= 1")]
    [InlineData("3 x1 -1 x1 +1 ~x1 0 x2\n<= 1 ;", "1 ~x1 >= 1")]
    [InlineData("1 x1 1 x01 1 a_[1]{2}^-b >= 2;", "1 a_[1]{2}^-b 1 x01 1 x1 >= 2")]
    [InlineData("-9223372036854775808 x1 >= -9223372036854775808;", "9223372036854775808 ~x1 >= 0")]
    public void Reads_strict_opb(string opb, string row) => Assert.Null(Failure(opb, Wrap($"f 1; e {row} : 1;")));

    [Theory]
    [InlineData("max: 1 x1 ;", 1, 1)]
    [InlineData("min: 1 x1 +3 ;", 1, 14)]
    [InlineData("1 x1 >= 1 ;\nmin: 1 x1 ;", 2, 1)]
    [InlineData("1 x1 x2 >= 1 ;", 1, 6)]
    [InlineData("1.5 x1 >= 1 ;", 1, 1)]
    [InlineData("1 x1 > 0 ;", 1, 6)]
    [InlineData("1 y >= 0 ;", 1, 3)]
    [InlineData("1 x1 >= 1\n1 x2 >= 1 ;", 2, 1)]
    [InlineData("1 x1 >= 1 ; * 1 x2 >= 1 ;", 1, 13)]
    [InlineData("\n @one 1 x1 = 1 ;", 2, 2)]
    public void Refuses_any_other_model(string opb, long line, long column)
    {
        CheckException failure = Failure(opb, Wrap(""));
        Assert.Equal((Source.Formula, line, column), (failure.File, failure.Line, failure.Column));
    }

    [Theory]
    [InlineData("pseudo-Boolean proof version 2.0\n", 1, "header")]
    [InlineData("pseudo-Boolean proof version 3.0\nf 1;\n", 3, "ends before its conclusion")]
    [InlineData("pseudo-Boolean proof version 3.0\n% note\n\nrup 1 x2\n>= 1\n;", 4, "unit propagation")]
    [InlineData("pseudo-Boolean proof version 3.0\npbc 1 x2 >= 1 : subproof\npol 1;\nrup >= 1;\nqed;", 4, "unit propagation")]
    [InlineData("pseudo-Boolean proof version 3.0\noutput DERIVABLE FILE;", 2, "not implemented")]
    [InlineData("pseudo-Boolean proof version 3.0\nconclusion NONE;", 2, "'output'")]
    public void Says_which_line_fails(string proof, long line, string reason)
    {
        CheckException failure = Failure("1 x1 >= 1 ;", proof);
        Assert.Equal((Source.Proof, line), (failure.File, failure.Line));
        Assert.Contains(reason, failure.Message);
    }

    [Fact]
    public void Tokens_may_be_longer_than_the_buffer()
    {
        string name = new('v', 200_000), huge = $"{BigInteger.Pow(7, 3000)}";
        Assert.Null(Failure($"1 {name} >= 1 ;", Wrap($"pol 1 {huge} *; e {huge} {name} >= {huge} : 2;")));
    }

    [Fact]
    public void Streams_may_deliver_one_byte_at_a_time() => Seeded.ForAll(30, random =>
    {
        var model = SmallModel.Draw(random);
        using Trickle opb = new(model.Opb), proof = new(new Prover(model, random).Prove());
        Assert.Equal(model.Answer(), ProofChecker.Check(opb, proof));
    });

    private sealed class Trickle(string text) : MemoryStream(Bytes(text).ToArray())
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, 1);
    }
}
