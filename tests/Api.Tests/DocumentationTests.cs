using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BinaryIlp.Tests.Api;

public partial class DocumentationTests
{
    /// <summary>A page's C# blocks make one program, and a comment after Console.WriteLine is the line that it prints.</summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/guide.md")]
    [InlineData("docs/constraints.md")]
    public async Task The_examples_compile_and_print_what_they_say(string page)
    {
        string program = Code(page, "csharp");
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "Program.cs"), program);
            File.WriteAllText(Path.Combine(folder.FullName, "Example.csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net{Environment.Version.ToString(2)}</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <Nullable>enable</Nullable>
                  </PropertyGroup>
                  <ItemGroup>
                    <Reference Include="{typeof(Model).Assembly.Location}" />
                  </ItemGroup>
                </Project>
                """);
            await AssertPrints(program, folder.FullName, "run");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task The_FSharp_example_compiles_and_prints_what_it_says()
    {
        string program = Code("docs/constraints.md", "fsharp");
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "Example.fsx"), program);
            await AssertPrints(
                program, folder.FullName, "fsi", "--warnaserror", $"-r:{typeof(Model).Assembly.Location}", "Example.fsx");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Code(string page, string language) => string.Concat(
        Blocks().Matches(File.ReadAllText(Path.Combine(Repository.Root, page)))
            .Where(block => block.Groups[1].Value == language).Select(block => block.Groups[2]));

    private static async Task AssertPrints(string program, string folder, params string[] arguments)
    {
        string[] expected = [.. Printed().Matches(program).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(expected);
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MSBUILDDISABLENODEREUSE"] = "1", ["DOTNET_NOLOGO"] = "1" },
        });
        string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(output));
        Assert.Equal(expected, output[0].TrimEnd().Split(Environment.NewLine));
    }

    [GeneratedRegex("```([a-z]+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"(?:Console\.WriteLine.*;|printfn .*) // (.*)")]
    private static partial Regex Printed();
}
