using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BinaryIlp.Cli.Common;

/// <summary>Buffered standard output in UTF-8. Unlike the console's, it can tell that its reader has gone.</summary>
internal sealed class StandardOutput : StreamWriter
{
    public StandardOutput() : base(Open(), new UTF8Encoding(false), 1 << 14) => NewLine = "\n";

    /// <summary>Whether a write found the pipe closed. Later writes are dropped.</summary>
    public bool IsClosed => BaseStream is Pipe { IsClosed: true };

    private static Stream Open()
    {
        if (OperatingSystem.IsWindows())
            return Console.OpenStandardOutput();

        // On a file, a FileStream keeps an offset of its own and would overwrite what standard error adds.
        var file = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return file.CanSeek ? Console.OpenStandardOutput() : new Pipe(file);
    }

    private sealed class Pipe(FileStream file) : Stream
    {
        private const int BrokenPipe = 32;
        private static readonly int TryAgain = OperatingSystem.IsLinux() ? 11 : 35;

        // A pipe takes this much whole or not at all, so a write that was refused can be repeated.
        private static readonly int AtomicSize = OperatingSystem.IsLinux() ? 4096 : 512;

        public bool IsClosed { get; private set; }

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty && !IsClosed)
            {
                try
                {
                    int size = Math.Min(buffer.Length, AtomicSize);
                    file.Write(buffer[..size]);
                    buffer = buffer[size..];
                }
                catch (IOException failure) when (failure.HResult == BrokenPipe)
                {
                    IsClosed = true;
                }
                catch (IOException failure) when (failure.HResult == TryAgain)
                {
                    Thread.Sleep(1);
                }
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
