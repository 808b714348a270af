// The structs of shopfront.h, field for field. A flag is an int, and counts stay far below 2^31.

using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    [StructLayout(LayoutKind.Sequential)]
    internal unsafe struct NativeError
    {
        public Status Status;
        public fixed byte Message[Native.MessageCapacity];
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeChoice
    {
        public int Machine;
        public int Reserved;
        public long Duration;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativePlacement
    {
        public int Operation;
        public int Job;
        public int Step;
        public int Machine;
        public long Start;
        public long End;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct InstanceInfo
    {
        public int StructSize;
        public int MachineCount;
        public int JobCount;
        public int OperationCount;
        public Shop Shop;
        public Transfer Transfer;
        public TimeUnit TimeUnit;
        public int HasOrigin;
        public long Origin;
        public long TicksPerUnit;
        public long Now;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct MachineInfo
    {
        public int StructSize;
        public int ShiftCount;
        public int DowntimeCount;
        public int SetupCount;
        public int HasShifts;
        public int HasReady;
        public long ShiftPeriod;
        public long Ready;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct JobInfo
    {
        public int StructSize;
        public int OperationCount;
        public int FixedCount;
        public int HasDue;
        public long Due;
        public long Release;
        public long Weight;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct OperationInfo
    {
        public int StructSize;
        public int Job;
        public int Step;
        public int ChoiceCount;
        public int Pausable;
        public int IsFixed;
        public int HasFixedEnd;
        public int FixedMachine;
        public long FixedStart;
        public long FixedEnd;
        public long Lag;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct AlgorithmInfo
    {
        public int StructSize;
        public int Shops;
        public int ParameterCount;
        public int CommonCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeStatistics
    {
        public int StructSize;
        public int PointCount;
        public int ObjectiveCount;
        public int LimitCount;
        public int ArchiveCapacity;
        public int ArchiveWasFull;
        public int WithinLimits;
        public int Finished;
        public long Evaluations;
        public long Memory;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct InstanceTerms
    {
        public int StructSize;
        public int ResourceCount;
        public int NeedsResources;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct MachineTerms
    {
        public int StructSize;
        public int OvertimeCount;
        public int NeedCount;
        public int SetupNeedCount;
        public long Rate;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct JobTerms
    {
        public int StructSize;
        public int HasDeadline;
        public long Deadline;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct OperationTerms
    {
        public int StructSize;
        public int AfterCount;
        public int NeedCount;
        public int FixedResourceCount;
        public int HasRelease;
        public int HasDeadline;
        public long Release;
        public long Deadline;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct ResourceInfo
    {
        public int StructSize;
        public int ShiftCount;
        public int OvertimeCount;
        public int DowntimeCount;
        public int HasShifts;
        public int Reserved;
        public long ShiftPeriod;
        public long Capacity;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativePlannedOperation
    {
        public int StructSize;
        public int IsPlaced;
        public int Machine;
        public int ResourceCount;
        public int HasSetup;
        public int SetupResourceCount;
        public long Start;
        public long End;
        public long SetupStart;
        public long SetupEnd;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativePlannedJob
    {
        public int StructSize;
        public int IsComplete;
        public long Completion;
        public long Lateness;
        public long Overrun;
    }
}
