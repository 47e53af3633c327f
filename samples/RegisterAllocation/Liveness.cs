namespace RegisterAllocation;

internal static class Liveness
{
    /// <summary>For each definition, the values that exist just after it. No two of a set may share a register.</summary>
    public static List<string[]> Cliques(Code code)
    {
        var liveIn = code.Blocks.ToDictionary(block => block.Name, _ => new SortedSet<string>(StringComparer.Ordinal));
        while (true)
        {
            List<string[]> cliques = [];
            bool changed = false;
            foreach (Block block in code.Blocks.Reverse())
            {
                var live = new SortedSet<string>(StringComparer.Ordinal);
                foreach (Instruction instruction in block.Instructions.Reverse())
                {
                    live.UnionWith(instruction.Targets.SelectMany(target => liveIn[target]));
                    Define(instruction.Result is null ? [] : [instruction.Result]);
                    live.UnionWith(instruction.Uses);
                }
                Define(block.Parameters);
                changed |= !live.SetEquals(liveIn[block.Name]);
                liveIn[block.Name] = live;

                void Define(string[] values)
                {
                    string[] clique = [.. live.Union(values)];
                    live.ExceptWith(values);
                    if (values.Length == 0 || cliques.Exists(other => clique.All(other.Contains)))
                        return;
                    cliques.RemoveAll(other => other.All(clique.Contains));
                    cliques.Add(clique);
                }
            }
            if (!changed)
                return cliques;
        }
    }
}
