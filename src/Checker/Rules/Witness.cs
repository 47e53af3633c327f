using BinaryIlp.Checker.Rows;
using BinaryIlp.Checker.Text;

namespace BinaryIlp.Checker.Rules;

/// <summary>A substitution of constants and literals for variables. It may be empty.</summary>
internal sealed class Witness(Context context)
{
    // Images of literals besides literals. As with those, flipping the last bit negates.
    public const int True = -2, False = -1;

    private readonly Lexer lexer = context.Lexer;
    private int?[] images = []; // By variable.

    public List<int> Variables { get; } = [];

    /// <summary>Whether it starts with a literal as an image, as a symmetry does.</summary>
    public bool IsRenaming => Variables.Count > 0 && images[Variables[0]] >= 0;

    /// <summary>Replaces the substitution by the one after the next colon, or by the empty one if there is no colon.</summary>
    public void Read()
    {
        Variables.ForEach(variable => images[variable] = null);
        Variables.Clear();
        if (!lexer.Accept(":"u8))
            return;
        while (!lexer.At(':') && !lexer.At(';'))
        {
            int literal = context.Reader.ReadLiteral();
            lexer.Accept("->"u8);
            int image = lexer.Accept("1"u8) ? True : lexer.Accept("0"u8) ? False : context.Reader.ReadLiteral();
            Arrays.Reserve(ref images, context.Formula.Names.Count);
            if ((literal & 1) != 0 || images[literal >> 1] is not null)
                throw lexer.Reject("a witness maps variables, not negated literals, and each only once");
            images[literal >> 1] = image;
            Variables.Add(literal >> 1);
        }
    }

    public int Image(int literal) => literal >> 1 < images.Length ? (images[literal >> 1] ^ (literal & 1)) ?? literal : literal;
}
