// The runtime counts a SafeHandle's uses, so none is freed while a call on it runs: not by Dispose on another thread,
// and not by the collector.

using Microsoft.Win32.SafeHandles;

namespace Shopfront.Interop
{
    internal sealed class BuilderHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public BuilderHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_builder_free(handle);
            return true;
        }
    }

    internal sealed class InstanceHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public InstanceHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_instance_free(handle);
            return true;
        }
    }

    internal sealed class PlanHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public PlanHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_plan_free(handle);
            return true;
        }
    }

    internal sealed class ConfigHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public ConfigHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_config_free(handle);
            return true;
        }
    }

    internal sealed class EngineHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public EngineHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_engine_free(handle);
            return true;
        }
    }

    internal sealed class NotesHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public NotesHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_notes_free(handle);
            return true;
        }
    }

    internal sealed class ReplanningHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public ReplanningHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_replanning_free(handle);
            return true;
        }
    }

    internal sealed class ChangesHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public ChangesHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_changes_free(handle);
            return true;
        }
    }

    internal sealed class ExplanationHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public ExplanationHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_explanation_free(handle);
            return true;
        }
    }

    internal sealed class RemediesHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public RemediesHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_remedies_free(handle);
            return true;
        }
    }

    internal sealed class QuoteHandle : SafeHandleZeroOrMinusOneIsInvalid
    {
        public QuoteHandle() : base(true) { }

        protected override bool ReleaseHandle()
        {
            Native.shopfront_quote_free(handle);
            return true;
        }
    }
}
