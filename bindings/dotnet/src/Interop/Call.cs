using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace Shopfront.Interop
{
    /// <summary>The conventions of shopfront.h: statuses, UTF-8 text, and buffers that are told their size.</summary>
    internal static class Call
    {
        /// <summary>Room for nearly every name, so that reading one takes one call.</summary>
        private const int UsualText = 64;

        private static readonly Encoding Strict = new UTF8Encoding(false, true);

        /// <summary>Throws unless a call that gives no detail succeeded.</summary>
        internal static void Check(this Status status)
        {
            if (status != Status.Ok)
            {
                throw new ShopfrontException(status, StaticText(Native.shopfront_status_text(status)));
            }
        }

        /// <summary>Whether a search by name found something. Any other refusal throws.</summary>
        internal static bool Found(this Status status)
        {
            if (status != Status.NotFound)
            {
                status.Check();
            }
            return status == Status.Ok;
        }

        /// <summary>Makes a call that takes a shopfront_error, and throws its detail if it is refused.</summary>
        internal static unsafe void Detailed(Func<IntPtr, Status> call)
        {
            // Sound: a local does not move, and the library keeps no pointer past the call.
            var error = new NativeError();
            Status status = call((IntPtr)(&error));
            if (status != Status.Ok)
            {
                throw new ShopfrontException(status, StaticText((IntPtr)error.Message));
            }
        }

        /// <summary>Text as the library takes it. What it would cut short or garble is refused.</summary>
        internal static byte[] Utf8(string text, string parameter)
        {
            if (NotNull(text, parameter).IndexOf('\0') >= 0)
            {
                throw new ArgumentException("The text holds a NUL character.", parameter);
            }
            var bytes = new byte[Strict.GetByteCount(text) + 1];
            Strict.GetBytes(text, 0, text.Length, bytes, 0);
            return bytes;
        }

        internal static T NotNull<T>(T value, string parameter) where T : class
        {
            if (value == null)
            {
                throw new ArgumentNullException(parameter);
            }
            return value;
        }

        /// <summary>Reads NUL-terminated text that the caller does not own.</summary>
        internal static string StaticText(IntPtr text)
        {
            int length = 0;
            while (Marshal.ReadByte(text, length) != 0)
            {
                length++;
            }
            var bytes = new byte[length];
            Marshal.Copy(text, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }

        /// <summary>Reads text from a call that fills a buffer.</summary>
        internal static string Text(Func<TextBuffer, Status> call)
        {
            var text = new TextBuffer { Bytes = new byte[UsualText] };
            Status status = call(text);
            if (status == Status.ShortBuffer)
            {
                text.Bytes = new byte[text.Size];
                status = call(text);
            }
            status.Check();
            return Encoding.UTF8.GetString(text.Bytes, 0, checked((int)text.Size - 1));
        }

        /// <summary>Like <see cref="Text"/>, with null where the library says "" for none.</summary>
        internal static string OptionalText(Func<TextBuffer, Status> call)
        {
            string text = Text(call);
            return text.Length == 0 ? null : text;
        }

        /// <summary>Reads an array whose length is known from a call that fills it.</summary>
        internal static T[] Array<T>(int count, Func<T[], Status> call)
        {
            var items = new T[count];
            call(items).Check();
            return items;
        }

        /// <summary>Reads an array whose length is not known, by asking for that first.</summary>
        internal static T[] Items<T>(Filler<T> call)
        {
            Status status = call(new T[0], out int count);
            if (status != Status.ShortBuffer)
            {
                status.Check();
                return new T[0];
            }
            return Array<T>(count, items => call(items, out _));
        }

        /// <summary>The same for a call that takes a shopfront_error.</summary>
        internal static T[] DetailedItems<T>(DetailedFiller<T> call) =>
            Items((T[] items, out int count) =>
            {
                Status status = Status.Ok;
                int needed = 0;
                Detailed(error => (status = call(items, out needed, error)) == Status.ShortBuffer ? Status.Ok : status);
                count = needed;
                return status;
            });

        /// <summary>A list that cannot be changed, with something for each of the items.</summary>
        internal static IReadOnlyList<TResult> Each<T, TResult>(this T[] items, Func<T, TResult> convert) =>
            List(items.Length, place => convert(items[place]));

        /// <summary>A list that cannot be changed. All empty ones of a type are one object.</summary>
        internal static IReadOnlyList<T> List<T>(int count, Func<int, T> item) =>
            count == 0
                ? (IReadOnlyList<T>)System.Array.Empty<T>()
                : System.Array.AsReadOnly(Enumerable.Range(0, count).Select(item).ToArray());

        /// <summary>Reads so many indexes from a call that fills an array, and looks each up.</summary>
        internal static IReadOnlyList<T> Picked<T>(int count, IReadOnlyList<T> all, Func<int[], Status> call)
        {
            int[] indexes = count == 0 ? null : Array(count, call);
            return List(count, place => all[indexes[place]]);
        }
    }

    /// <summary>A call that fills an array, and tells how many items there are.</summary>
    internal delegate Status Filler<T>(T[] items, out int count);

    /// <summary>The same for a call that takes a shopfront_error.</summary>
    internal delegate Status DetailedFiller<T>(T[] items, out int count, IntPtr error);

    /// <summary>The three arguments of a call that writes text.</summary>
    internal sealed class TextBuffer
    {
        public byte[] Bytes;
        public long Size;

        public long Capacity => Bytes.LongLength;
    }
}
