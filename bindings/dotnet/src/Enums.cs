namespace Shopfront
{
    /// <summary>The shape of a plant's routes.</summary>
    public enum Shop
    {
        /// <summary>One operation a job, on identical or unrelated machines.</summary>
        Parallel = 1,
        /// <summary>One machine a step, one machine order for all jobs, and one job order on all machines.</summary>
        Flow = 2,
        /// <summary>Stages of parallel machines in one order. Jobs may pass each other.</summary>
        HybridFlow = 3,
        /// <summary>Any routes.</summary>
        Job = 4,
    }

    /// <summary>How a job moves between the machines of a flow shop.</summary>
    public enum Transfer
    {
        /// <summary>A job may wait between machines.</summary>
        Buffered = 0,
        /// <summary>Each step but the first free one starts the moment it is ready.</summary>
        NoWait = 1,
        /// <summary>A job holds its machine until it leaves for the next.</summary>
        Blocking = 2,
    }

    /// <summary>The unit in which times are shown. Its number is its length in seconds.</summary>
    public enum TimeUnit
    {
        /// <summary>One second.</summary>
        Second = 1,
        /// <summary>60 seconds.</summary>
        Minute = 60,
        /// <summary>60 minutes.</summary>
        Hour = 3600,
        /// <summary>24 hours.</summary>
        Day = 86400,
    }

    /// <summary>Why <see cref="Engine.Step"/> returned.</summary>
    public enum StepOutcome
    {
        /// <summary>The evaluations granted so far are spent. More may find a better front.</summary>
        Paused = 0,
        /// <summary>The algorithm has come to its end. Further steps change nothing.</summary>
        Finished = 1,
        /// <summary>The step was cancelled. What was left of the grant is dropped, and stepping may go on.</summary>
        Cancelled = 2,
    }

    /// <summary>What a call to the native library answered. Later releases may add values.</summary>
    public enum Status
    {
        /// <summary>The call did what was asked.</summary>
        Ok = 0,
        /// <summary>A pointer that the call needs is null.</summary>
        NullArgument = 1,
        /// <summary>An argument is none that the call takes.</summary>
        BadArgument = 2,
        /// <summary>An index is past the last item.</summary>
        BadIndex = 3,
        /// <summary>A buffer is too short.</summary>
        ShortBuffer = 4,
        /// <summary>Nothing has that name.</summary>
        NotFound = 5,
        /// <summary>The jobs and machines break a rule of the model, or cannot be scheduled.</summary>
        InvalidInstance = 6,
        /// <summary>An objective, limit, algorithm or parameter is unknown or out of range.</summary>
        InvalidConfig = 7,
        /// <summary>A schedule breaks a rule of its instance.</summary>
        InvalidSchedule = 8,
        /// <summary>The text is not in the format it is read as.</summary>
        Syntax = 9,
        /// <summary>This build, this processor or this algorithm cannot serve the request.</summary>
        Unsupported = 10,
        /// <summary>The input is past a documented limit, or the engine is above its memory limit.</summary>
        TooLarge = 11,
        /// <summary>The native library could not allocate.</summary>
        OutOfMemory = 12,
        /// <summary>The call is not allowed at this time.</summary>
        WrongState = 13,
        /// <summary>The operating system refused a thread.</summary>
        System = 14,
        /// <summary>The library has a defect. Dispose the object; others are not affected.</summary>
        Internal = 15,
    }
}
