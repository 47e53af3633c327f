using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BinaryIlp.Tests.Api;

public partial class DocumentationTests
{
    /// <summary>A page's C# blocks make one program, and a comment after Console.WriteLine is the line that it prints.</summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/guide.md")]
    public async Task The_examples_compile_and_print_what_they_say(string page)
    {
        string program = string.Concat(
            Blocks().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(m => m.Groups[1]));
        string[] expected = [.. Printed().Matches(program).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(expected);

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
            using var process = Process.Start(new ProcessStartInfo("dotnet", "run")
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                Environment = { ["MSBUILDDISABLENODEREUSE"] = "1", ["DOTNET_NOLOGO"] = "1" },
            });
            string output = await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            Assert.True(process.ExitCode == 0, output);
            Assert.Equal(expected, output.TrimEnd().Split(Environment.NewLine));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"Console\.WriteLine.*; // (.*)")]
    private static partial Regex Printed();
}
