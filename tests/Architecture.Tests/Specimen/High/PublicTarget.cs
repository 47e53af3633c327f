namespace BinaryIlp.Architecture.Tests.Specimen.Low;

/// <summary>Its namespace says Low, but its folder decides.</summary>
public sealed class PublicTarget;
