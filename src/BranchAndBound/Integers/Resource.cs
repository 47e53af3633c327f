namespace BinaryIlp.BranchAndBound.Integers;

/// <summary>
/// Choices that compete for something, such as a unit in each cycle: for each time there is a row "at most c of these take this
/// time". The rows are found by their members, all of which must stand for the same time.
/// </summary>
internal sealed class Resource
{
    private readonly HashSet<int> users = [], strangers = [];
    private readonly List<(long Time, IntegerRow Row)> rows = [];

    /// <summary>
    /// The numbers that use it, each with the offset from its value to a slot, and the proof's id of "it has a value".
    /// </summary>
    public (int Number, int Offset, long Id)[] Users { get; private set; } = [];

    /// <summary>For each slot, how many users it can take, and the id of the row that says so, if one is needed.</summary>
    public (int Capacity, long Id)[] Slots { get; private set; } = [];

    public static List<Resource> Find(IntegerModel model)
    {
        var places = new (int Number, long Time)?[model.Variables.Count];
        List<int> numbers = [.. Enumerable.Range(0, places.Length).Where(j => model.Variables[j].BitOfValue is not null)];
        foreach (int j in numbers)
        {
            foreach ((int bit, long value) in model.Variables[j].Parts.Zip(model.Variables[j].Weights))
                places[bit] = (j, model.Variables[j].Origin + value);
        }
        List<Resource> resources = [];
        long TimeOf(IntegerRow row) => places[row.Views[0] >> 1]!.Value.Time;
        bool IsCapacity(IntegerRow row) => row.Length > 1 && row.Degree <= 0 && !row.Coefficients.ContainsAnyExcept(1)
            && Array.TrueForAll(row.Views,
            view => Lit.IsNegated(view) && places[view >> 1] is { } place && place.Time == TimeOf(row));
        foreach (IntegerRow row in numbers.Count == 0 ? [] : model.Rows.Where(IsCapacity).OrderBy(TimeOf).AsEnumerable())
        {
            HashSet<int> members = [.. row.Views.Select(view => places[view >> 1]!.Value.Number)];
            List<int> absent = numbers.FindAll(j => !members.Contains(j) && CanTake(model.Variables[j], TimeOf(row)));
            Resource? resource =
                resources.FindLast(known => known.rows[^1].Time < TimeOf(row) && known.rows[^1].Row.Degree == row.Degree
                && known.users.Overlaps(members) && !known.strangers.Overlaps(members) && !known.users.Overlaps(absent));
            if (resource is null)
                resources.Add(resource = new());
            resource.users.UnionWith(members);
            resource.strangers.UnionWith(absent);
            resource.rows.Add((TimeOf(row), row));
        }
        resources.RemoveAll(resource => resource.rows.Count < 3);
        Dictionary<int, long> ids = [];
        foreach (IntegerRow row in model.Definitions.Where(row => row.Degree == 1))
            ids[places[row.Views[0] >> 1]!.Value.Number] = row.Id;
        resources.ForEach(resource => resource.Lay(model.Variables, ids));
        return resources;
    }

    private static bool CanTake(IntegerVariable number, long time) =>
        time >= number.Origin && time - number.Origin < number.BitOfValue!.Length && number.BitOfValue[time - number.Origin] >= 0;

    private void Lay(List<IntegerVariable> variables, Dictionary<int, long> ids)
    {
        long first = users.Min(j => variables[j].Origin);
        Users = [.. users.Order().Select(j => (j, (int)(variables[j].Origin - first), ids[j]))];
        Slots = new (int, long)[Users.Max(user => user.Offset + variables[user.Number].BitOfValue!.Length)];
        foreach ((int number, int offset, _) in Users)
        {
            foreach (long value in variables[number].Weights)
                Slots[offset + value].Capacity++;
        }
        foreach ((long time, IntegerRow row) in rows)
            Slots[time - first] = ((int)Math.Min(-row.Degree, row.Length), -row.Degree < row.Length ? row.Id : 0);
    }
}
