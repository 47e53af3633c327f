using System.Globalization;
using RegisterAllocation;

namespace BinaryIlp.Tests.Api;

public class RegisterAllocationSampleTests
{
    [Theory]
    [InlineData("fibonacci", 165, 10, 3)]
    [InlineData("gcd", 36, 12, 18)]
    [InlineData("polynomial", 49, 3, 2, 3, 4)]
    public void The_allocated_code_computes_the_same(string name, long expected, params int[] arguments)
    {
        Code before = Code.Parse(
            File.ReadAllText(Path.Combine(Repository.Root, $"samples/RegisterAllocation/examples/{name}.ssa")));
        Assert.Equal(expected, Interpret(before, arguments));
        for (int registers = name == "polynomial" ? 4 : 3; registers <= 6; registers++)
        {
            var allocator = new Allocator(before, registers);
            Result result = allocator.Model.Solve();
            Code after = allocator.Rewrite(result.Solution);
            Assert.Equal(expected, Interpret(after, arguments));
            foreach (Instruction instruction in after.Blocks.SelectMany(block => block.Instructions))
            {
                Assert.All(instruction.Uses.Append(instruction.Result ?? "r0"), home =>
                    Assert.Matches($@"^(r[0-{registers - 1}]|\[\w+\])$", home));
                Assert.True(instruction.Operation == "swap" || instruction.Uses.Count(use => use[0] == '[') <= 1);
            }
        }
    }

    [Fact]
    public void Values_that_trade_places_are_swapped()
    {
        Code before = Code.Parse("""
            entry(x y n):
                jump x y n -> head
            head(a b left) x10:
                branch left -> body done
            body() x10:
                next = sub left 1
                jump b a next -> head
            done():
                difference = sub a b
                return difference
            """);
        var allocator = new Allocator(before, 3);
        Result result = allocator.Model.Solve();
        Code after = allocator.Rewrite(result.Solution);

        // Everything coalesces but the two copies that trade a and b.
        Assert.Equal(20, result.Objective);
        Assert.Equal(["sub", "swap", "jump"], after["body"].Instructions.Select(instruction => instruction.Operation));
        Assert.Equal(-5, Interpret(after, [7, 2, 3]));
    }

    [Fact]
    public void Too_few_registers_are_explained_by_an_instruction()
    {
        var allocator = new Allocator(Code.Parse("entry(a b):\nc = add a b\nreturn c"), 0);
        Assert.Equal(["c = add a b"], allocator.Model.Explain().Names);
    }

    private static long Interpret(Code code, int[] arguments)
    {
        Dictionary<string, long> store = [];
        long[] values = [.. arguments.Select(argument => (long)argument)];
        Block block = code.Blocks[0];
        for (int steps = 0; steps < 1000; steps++)
        {
            foreach ((string parameter, long value) in block.Parameters.Zip(values))
                store[parameter] = value;
            foreach (Instruction instruction in block.Instructions)
            {
                string[] operands = instruction.Operands;
                values = [.. operands.Select(x => char.IsDigit(x[0]) ? long.Parse(x, CultureInfo.InvariantCulture) : store[x])];
                if (instruction.Operation == "return")
                    return values[0];
                if (instruction.Operation == "swap")
                    (store[operands[0]], store[operands[1]]) = (values[1], values[0]);
                else if (instruction.Result is null)
                    block = code[instruction.Targets[instruction.Operation == "branch" && values[0] == 0 ? 1 : 0]];
                else
                    store[instruction.Result] = Apply(instruction.Operation, values);
            }
        }
        throw new InvalidOperationException("The code does not return.");
    }

    private static long Apply(string operation, long[] x) => operation switch
    {
        "copy" => x[0],
        "add" => x[0] + x[1],
        "sub" => x[0] - x[1],
        "mul" => x[0] * x[1],
        "div" => x[0] / x[1],
        "rem" => x[0] % x[1],
        "less" => x[0] < x[1] ? 1 : 0,
        _ => throw new InvalidOperationException(operation),
    };
}
