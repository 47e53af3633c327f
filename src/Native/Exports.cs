using System.Runtime.InteropServices;
using static BinaryIlp.Native.Boundary;

namespace BinaryIlp.Native;

/// <summary>
/// The functions of bilp.h, which documents them. Each has its own try block: a shared one would take a delegate, and running
/// out of memory while making that would end the caller's process. An output is checked before anything changes.
/// </summary>
internal static unsafe class Exports
{
    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_last_error))]
    public static nint bilp_last_error()
    {
        try { return LastError; }
        catch (OutOfMemoryException) { return Address("out of memory\0"u8); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_new))]
    public static Code bilp_new(long* model)
    {
        try { Output(model) = Register(new()); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_read))]
    public static Code bilp_read(byte* path, long* model)
    {
        try { Output(model) = Register(Session.Read(Text(path))); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_warnings))]
    public static Code bilp_warnings(long model, nint* text)
    {
        try { Output(text) = Address(Enter(model).Warnings); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_free))]
    public static Code bilp_free(long model)
    {
        try { Free(model); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_new_variable))]
    public static Code bilp_new_variable(long model, byte* name, int* variable)
    {
        try { Output(variable) = Enter(model).Variables.NewVariable(Text(name)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_new_integer))]
    public static Code bilp_new_integer(long model, long minimum, long maximum, byte* name, int* variable)
    {
        try { Output(variable) = Enter(model).Variables.NewInteger(minimum, maximum, Text(name)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_variable_count))]
    public static Code bilp_variable_count(long model, int* count)
    {
        try { Output(count) = Enter(model).Variables.Count; return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_variable_name))]
    public static Code bilp_variable_name(long model, int variable, nint* name)
    {
        try { Output(name) = Address(Enter(model).Variables.NameOf(variable)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_find_variable))]
    public static Code bilp_find_variable(long model, byte* name, int* variable)
    {
        try { Output(variable) = Enter(model).Variables.Find(Text(name)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_add_row))]
    public static Code bilp_add_row(long model, Term* terms, nuint count, int relation, long side)
    {
        try { Enter(model).AddRow(null, Input(terms, count), relation, side); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_add_row_if))]
    public static Code bilp_add_row_if(long model, int condition, Term* terms, nuint count, int relation, long side)
    {
        try { Enter(model).AddRow(condition, Input(terms, count), relation, side); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_minimize))]
    public static Code bilp_minimize(long model, Term* terms, nuint count, long constant)
    {
        try { Enter(model).SetObjective(Input(terms, count), constant, maximize: false); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_maximize))]
    public static Code bilp_maximize(long model, Term* terms, nuint count, long constant)
    {
        try { Enter(model).SetObjective(Input(terms, count), constant, maximize: true); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_work_limit))]
    public static Code bilp_set_work_limit(long model, long units)
    {
        try { Enter(model).SetWorkLimit(units); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_time_limit))]
    public static Code bilp_set_time_limit(long model, double seconds)
    {
        try { Enter(model).SetTimeLimit(seconds); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_memory_limit))]
    public static Code bilp_set_memory_limit(long model, long bytes)
    {
        try { Enter(model).SetMemoryLimit(bytes); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_gap))]
    public static Code bilp_set_gap(long model, double share)
    {
        try { Enter(model).SetGap(share); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_threads))]
    public static Code bilp_set_threads(long model, int threads)
    {
        try { Enter(model).SetThreads(threads); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_seed))]
    public static Code bilp_set_seed(long model, int seed)
    {
        try { Enter(model).SetSeed(seed); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_hints))]
    public static Code bilp_set_hints(long model, Hint* hints, nuint count)
    {
        try { Enter(model).SetHints(Input(hints, count)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_set_assumptions))]
    public static Code bilp_set_assumptions(long model, int* assumptions, nuint count)
    {
        try { Enter(model).SetAssumptions(Input(assumptions, count)); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_solve))]
    public static Code bilp_solve(long model, Summary* result)
    {
        try { Output(result) = Enter(model).Solve(); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_cancel))]
    public static Code bilp_cancel(long model)
    {
        try { Find(model).Cancel(); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_value))]
    public static Code bilp_value(long model, int variable, long* value)
    {
        try { Output(value) = Enter(model).ValueOf(variable); return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_objective))]
    public static Code bilp_objective(long model, long* value)
    {
        try { Output(value) = Enter(model).Objective; return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_bound))]
    public static Code bilp_bound(long model, long* value)
    {
        try { Output(value) = Enter(model).Bound; return Leave(); }
        catch (Exception error) { return Fail(error); }
    }

    [UnmanagedCallersOnly(EntryPoint = nameof(bilp_objective_scale))]
    public static Code bilp_objective_scale(long model, long* factor)
    {
        try { Output(factor) = Enter(model).ObjectiveScale; return Leave(); }
        catch (Exception error) { return Fail(error); }
    }
}
