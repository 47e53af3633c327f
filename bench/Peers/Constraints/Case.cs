using Google.OrTools.Sat;

namespace BinaryIlp.Peers.Constraints;

/// <summary>One problem to minimise, stated for CP-SAT with its own global constraints, and in one or more ways for us.</summary>
internal sealed record Case(string Name, Func<CpModel> ForCpSat, params (string Way, Func<Model> Build)[] Ours);
