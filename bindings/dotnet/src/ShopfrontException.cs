using System;
using System.Runtime.Serialization;

namespace Shopfront
{
    /// <summary>A refusal. Its message names the place and the cause, and the refused call changed nothing.</summary>
    [Serializable]
    public sealed class ShopfrontException : Exception
    {
        internal ShopfrontException(Status status, string message) : base(message)
        {
            Status = status;
        }

        private ShopfrontException(SerializationInfo info, StreamingContext context) : base(info, context)
        {
            Status = (Status)info.GetInt32(nameof(Status));
        }

        /// <summary>The kind of refusal.</summary>
        public Status Status { get; }

        /// <summary>Lets the exception cross from a plug-in's application domain to its host's.</summary>
        public override void GetObjectData(SerializationInfo info, StreamingContext context)
        {
            base.GetObjectData(info, context);
            info.AddValue(nameof(Status), (int)Status);
        }
    }
}
