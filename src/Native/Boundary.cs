using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace BinaryIlp.Native;

/// <summary>What every exported function needs: handles, checked pointers, and exceptions turned into codes.</summary>
internal static unsafe class Boundary
{
    private static readonly ConcurrentDictionary<long, Session> Sessions = new();
    private static readonly byte[] OutOfMemory = Pinned("out of memory");

    // Far from the small numbers, so that a variable or a count in a handle's place is no model.
    private static long lastHandle = 1L << 40;

    [ThreadStatic]
    private static Session? entered;

    [ThreadStatic]
    private static byte[]? lastError;

    public static nint LastError => Address(lastError ?? "\0"u8);

    public static long Register(Session session)
    {
        long handle = Interlocked.Increment(ref lastHandle);
        Sessions[handle] = session;
        return handle;
    }

    public static void Free(long handle)
    {
        if (handle != 0)
            Sessions.TryRemove(new(handle, Enter(handle)));
    }

    public static Session Find(long handle) => Sessions.TryGetValue(handle, out Session? session) ? session
        : throw new Failure(Code.BadHandle, $"{handle} is no model: it was never made, or has been freed");

    /// <summary>Gives this thread the model until <see cref="Leave"/> or <see cref="Fail"/>.</summary>
    public static Session Enter(long handle)
    {
        entered = null; // A thread's first use of the field allocates, which must not fail with the model taken.
        Session session = Find(handle);
        return entered = session.TryTake() ? session : throw new Failure(Code.Busy, "another thread is using this model");
    }

    public static Code Leave()
    {
        entered?.Release();
        entered = null;
        return Code.Ok;
    }

    public static Code Fail(Exception error, [CallerMemberName] string function = "")
    {
        Code code = error switch
        {
            Failure failure => failure.Code,
            ArgumentException => Code.BadArgument,
            OutOfMemoryException => Code.OutOfMemory,
            _ => Code.InternalError,
        };
        try
        {
            Leave();
            lastError = OutOfMemory;
            if (code != Code.OutOfMemory)
                lastError = Pinned($"{function}: {(code == Code.InternalError ? error : error.Message)}");
            return code;
        }
        catch (OutOfMemoryException)
        {
            return Code.OutOfMemory;
        }
    }

    public static ref T Output<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged
    {
        if (pointer is null)
            throw new Failure(Code.BadArgument, $"{name} is NULL");
        return ref *pointer;
    }

    public static ReadOnlySpan<T> Input<T>(T* items, nuint count, [CallerArgumentExpression(nameof(items))] string name = "")
        where T : unmanaged =>
        count > int.MaxValue ? throw new Failure(Code.BadArgument, $"the count {count} is too large")
        : items is null && count > 0 ? throw new Failure(Code.BadArgument, $"{name} is NULL, but the count is {count}")
        : new(items, (int)count);

    public static string? Text(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    /// <summary>Text for C, which stays in its place for as long as the array is kept.</summary>
    public static byte[] Pinned(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    /// <summary>The bytes must be pinned, or a literal.</summary>
    public static nint Address(ReadOnlySpan<byte> bytes) => (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(bytes));
}
