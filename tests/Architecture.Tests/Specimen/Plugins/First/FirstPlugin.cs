namespace BinaryIlp.Architecture.Tests.Specimen.Plugins.First;

internal sealed class FirstPlugin : High.IMark;
